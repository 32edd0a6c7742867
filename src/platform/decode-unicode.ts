import { decodeText } from './decode-text.js';
import { UsageError } from './usage-error.js';

/** For text that is sent to a target as it stands, where a guessed code page would silently change it. */
export function decodeUnicode(bytes: Buffer, name: string): string {
  const { text, encoding } = decodeText(bytes);
  if (encoding !== 'Windows-1252') return text;
  const lines = bytes.toString('utf8').split(/\r\n?|\n/);
  const line = lines.findIndex((candidate) => candidate.includes('\uFFFD')) + 1;
  throw new UsageError(`${name}:${line} has a character that is not in UTF-8 or UTF-16. Save the file as UTF-8.`);
}
