import { readdirSync } from 'node:fs';
import { register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { supportCodeLibraryBuilder } from '@cucumber/cucumber';
import type { ISupportCodeLibrary } from '@cucumber/cucumber/api';
import { IdGenerator } from '@cucumber/messages';
import { packagePath } from '../platform/package-files.js';
import { messageOf, UsageError } from '../platform/usage-error.js';

/** What Cucumber has collected. Its API calls this an opaque `ISupportCodeLibrary`. */
export type StepLibrary = ISupportCodeLibrary & ReturnType<typeof supportCodeLibraryBuilder.finalize>;

export const noSources = { defaultDialect: 'en', paths: [], names: [], tagExpression: '', order: 'defined' as const };

// Cucumber searches the disk for a library's files at each run, though they are loaded; with none named, it searches more.
const nothingToFind = { requireModules: [], requirePaths: [], importPaths: ['no-such-file.js'], loaders: [] };

// A module registers its steps only the first time that it is imported, so each set is loaded once and kept.
const libraries = new Map<string, Promise<StepLibrary>>();
let previousLoad: Promise<unknown> = Promise.resolve();
let bundledLibrary: Promise<StepLibrary> | undefined;
let hasResolver = false;

/** The bundled steps, plus the user's own. */
export async function loadStepLibrary(ownFiles: readonly string[]): Promise<StepLibrary> {
  const bundled = await (bundledLibrary ??= loadOnce(bundledStepFiles(), importTogether));
  if (ownFiles.length === 0) return bundled;
  const own = (await loadOnce(ownFiles, importInTurn)) as unknown as Record<string, unknown>;
  const joined = Object.entries(bundled).map(([name, part]: [string, unknown]) => [
    name,
    Array.isArray(part) ? [...(part as unknown[]), ...(own[name] as unknown[])] : part,
  ]);
  return Object.fromEntries(joined) as StepLibrary;
}

function bundledStepFiles(): string[] {
  const folder = packagePath('dist', 'steps');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return files.filter((file) => /\.(steps|support)\.js$/.test(file)).map((file) => join(folder, file));
}

// Cucumber's own loader is not used, because it reads every path as a glob pattern.
function loadOnce(files: readonly string[], importFiles: typeof importTogether): Promise<StepLibrary> {
  const key = files.join('\n');
  const load = async (): Promise<StepLibrary> => {
    supportCodeLibraryBuilder.reset(process.cwd(), IdGenerator.uuid(), nothingToFind);
    await importFiles(files);
    const library = supportCodeLibraryBuilder.finalize();
    for (const { expression } of library.stepDefinitions) rememberMatches(expression);
    return library;
  };
  // One after the other, since Cucumber collects steps in a single global builder.
  const library = libraries.get(key) ?? previousLoad.then(load, load);
  libraries.set(key, library);
  previousLoad = library;
  return library;
}

// Cucumber matches each step three times, through a slow library, and the rows of an outline repeat their steps.
function rememberMatches(expression: StepLibrary['stepDefinitions'][number]['expression']): void {
  const match = expression.match.bind(expression);
  const matches = new Map<string, ReturnType<typeof match>>();
  expression.match = (text) => {
    const found = matches.get(text) ?? match(text);
    if (found) matches.set(text, found);
    return found;
  };
}

async function importTogether(files: readonly string[]): Promise<void> {
  await Promise.all(files.map((file) => import(pathToFileURL(file).href)));
}

// A user's hooks run in the order of their files.
async function importInTurn(files: readonly string[]): Promise<void> {
  for (const file of files) await importOwnSteps(file);
}

async function importOwnSteps(file: string): Promise<void> {
  if (!hasResolver) register(pathToFileURL(packagePath('dist', 'src', 'run', 'own-steps-resolver.js')));
  hasResolver = true;
  try {
    await import(pathToFileURL(file).href);
  } catch (error) {
    const [reason = ''] = messageOf(error).split('\n');
    const isCommonJs = /outside a module|require is not defined|xis-conformance'|"exports" main/.test(reason);
    const advice = isCommonJs ? ' Write steps as an ES module, with import, in a file that ends in .mjs.' : '';
    throw new UsageError(`Your steps in ${file} could not be loaded: ${reason.replace(/\.?$/, '.')}${advice}`);
  }
}

/** Cucumber reads a path as a glob pattern; this one matches only the path itself. */
export function literalPattern(path: string): string {
  return path.replace(/[*?()[\]]/g, '[$&]');
}
