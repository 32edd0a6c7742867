import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../src/platform/package-files.js';

export const suiteVersions = { zorgdomein: 'STU3', cbr: 'STU3', ncare: 'STU3', pacmed: 'R4', elab: 'R5' } as const;

export function readJson(...segments) {
  return JSON.parse(readFileSync(packagePath(...segments), 'utf8'));
}

export function readDefinitions(suite) {
  return readdirSync(packagePath('profiles', suite))
    .filter((name) => name.endsWith('.json'))
    .map((name) => ({ name, definition: readJson('profiles', suite, name) }));
}

export function readResourceProfiles(suite) {
  return readDefinitions(suite)
    .map(({ definition }) => definition)
    .filter(({ kind }) => kind === 'resource');
}

export function readValid(suite, name) {
  return readJson('fixtures', suite, 'valid', name);
}

export function readDefects(suite, profileId) {
  return readJson('fixtures', suite, 'invalid', `${profileId}.json`);
}
