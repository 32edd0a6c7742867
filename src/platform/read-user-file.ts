import { readFileSync } from 'node:fs';
import { decodeText } from './decode-text.js';
import { messageOf, UsageError } from './usage-error.js';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads a file that the user named, or says why not. `what` names it, such as `the baseline` or `--config`. */
export function readUserFile(path: string, what: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UsageError(`Cannot read ${what} "${path}": ${cause}.`);
  }
}

/** The same as text, however an editor saved it, with plain line feeds. */
export function readUserText(path: string, what: string): string {
  return decodeText(readUserFile(path, what)).text.replace(/\r\n?/g, '\n');
}
