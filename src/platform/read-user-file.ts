import { readFileSync } from 'node:fs';
import { UsageError } from './usage-error.js';

/** Reads a file that the user named with `setting`, or says why not. */
export function readUserFile(path: string, setting: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: 'there is no such file', EISDIR: 'it is a folder', EACCES: 'permission is denied' }[
      code ?? ''
    ];
    throw new UsageError(`${setting}: cannot read "${path}": ${cause ?? code}.`);
  }
}
