import { readFile } from 'node:fs/promises';
import { decodeText } from './decode-text.js';
import { messageOf, UsageError } from './usage-error.js';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** The text of a file that the user named. `what` names it in the error, such as "the baseline". */
export async function readUserText(path: string, what: string): Promise<string> {
  try {
    return decodeText(await readFile(path)).text;
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UsageError(`Cannot read ${what} "${path}": ${cause}.`);
  }
}
