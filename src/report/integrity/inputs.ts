import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { packagePath } from '../../platform/package-files.js';
import { sha256, sortHashes, type Hashes } from './hashes.js';

/** The files that a suite's outcomes rest on, beside the bundled profiles. */
export interface InputFiles {
  featureFiles: readonly string[];
  stepFiles: readonly string[];
  definitions: readonly string[];
}

/** Starts the name of an input that did not ship with the harness. */
export const ownPrefix = 'own/';

/** Bundled files go by their path in the package and the user's own by their name, so that no local path is told. */
export function hashInputs(inputs: readonly InputFiles[]): Hashes {
  const bundled = [packagePath('features') + sep, packagePath('profiles') + sep];
  const paths = inputs.flatMap(({ featureFiles, stepFiles, definitions }) => [
    ...featureFiles,
    ...stepFiles,
    ...definitions,
  ]);
  const files = [...new Set([packagePath('profiles'), ...paths].map((path) => resolve(path)))].flatMap(filesAt);
  const hashes = new Map<string, string>();
  for (const file of new Set(files)) {
    const name = bundled.some((folder) => file.startsWith(folder))
      ? relative(packagePath(), file).replaceAll(sep, '/')
      : ownPrefix + basename(file);
    let unique = name;
    for (let nth = 2; hashes.has(unique); nth += 1) unique = `${name} (${nth})`;
    hashes.set(unique, hashFile(file));
  }
  return sortHashes(hashes);
}

/** The hashes of the installed features and profiles, for comparing with a manifest's. */
export function hashBundledInputs(): Hashes {
  return hashInputs([{ featureFiles: [packagePath('features')], stepFiles: [], definitions: [] }]);
}

function filesAt(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(feature|[cm]?js|json|xml|tgz|tar\.gz)$/i.test(name))
    .sort()
    .map((name) => join(path, name));
}

// A file that was removed during the run must not cost the user the results.
function hashFile(file: string): string {
  try {
    return sha256(readFileSync(file));
  } catch {
    return 'unreadable';
  }
}
