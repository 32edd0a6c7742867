import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadSupport, type ISupportCodeLibrary } from '@cucumber/cucumber/api';
import { packagePath } from '../platform/package-files.js';
import { messageOf, UsageError } from '../platform/usage-error.js';

export const noSources = { defaultDialect: 'en', paths: [], names: [], tagExpression: '', order: 'defined' as const };

// A module registers its steps only the first time that it is imported, so each set is loaded once and kept.
const libraries = new Map<string, Promise<ISupportCodeLibrary>>();
let previousLoad: Promise<unknown> = Promise.resolve();

/** The bundled steps, plus the user's own. */
export async function loadStepLibrary(ownFiles: readonly string[]): Promise<ISupportCodeLibrary> {
  const bundled = await loadOnce(bundledStepFiles());
  if (ownFiles.length === 0) return bundled;
  const own = await loadOnce(ownFiles).catch((error: unknown) => {
    throw new UsageError(`Your own steps could not be loaded: ${messageOf(error)}`);
  });
  const ownParts = own as unknown as Record<string, unknown>;
  const joined = Object.entries(bundled).map(([name, part]: [string, unknown]) => [
    name,
    Array.isArray(part) ? [...(part as unknown[]), ...(ownParts[name] as unknown[])] : part,
  ]);
  return Object.fromEntries(joined) as ISupportCodeLibrary;
}

function bundledStepFiles(): string[] {
  const folder = packagePath('dist', 'steps');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return files.filter((file) => /\.(steps|support)\.js$/.test(file)).map((file) => join(folder, file));
}

function loadOnce(files: readonly string[]): Promise<ISupportCodeLibrary> {
  const key = files.join('\n');
  // One after the other, since Cucumber collects steps in a single global builder.
  const load = (): Promise<ISupportCodeLibrary> =>
    loadSupport({ sources: noSources, support: { importPaths: files.map(literalPattern) } });
  const library = libraries.get(key) ?? previousLoad.then(load, load);
  libraries.set(key, library);
  previousLoad = library;
  return library;
}

/** Cucumber reads a path as a glob pattern; this one matches only the path itself. */
export function literalPattern(path: string): string {
  return path.replace(/[*?()[\]]/g, '[$&]');
}
