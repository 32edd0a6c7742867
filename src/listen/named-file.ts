import { readFile } from 'node:fs/promises';
import { decodeText } from '../platform/decode-text.js';
import { messageOf, UsageError } from '../platform/usage-error.js';

/** The text of the file that a flag names, however its editor saved it. */
export async function readNamedText(path: string, flag: string): Promise<string> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new UsageError(`Cannot read ${flag} "${path}": ${cause}.`);
  });
  return decodeText(bytes).text.replaceAll('\r\n', '\n').replaceAll('\r', '\n');
}
