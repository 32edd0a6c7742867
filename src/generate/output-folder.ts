import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../platform/decode-text.js';
import { listed } from '../platform/phrases.js';
import { messageOf, UsageError } from '../platform/usage-error.js';
import { writeAtomically } from '../platform/write-atomically.js';

// The checksum shows whether someone has edited a file, which makes it theirs.
const stamp = (content: string): string =>
  `# Written by xis-conformance generate (${createHash('sha256').update(content).digest('hex').slice(0, 12)}). ` +
  'Once edited, it is never replaced.\n';

/** Writes the files, and removes those of an earlier time that are no longer wanted. Gives the names removed. */
export async function replaceGeneratedFiles(folder: string, files: ReadonlyMap<string, string>): Promise<string[]> {
  try {
    await mkdir(folder, { recursive: true });
    const wanted = new Set([...files.keys()].map((name) => name.toLowerCase()));
    const present = (await readdir(folder, { withFileTypes: true })).filter(
      ({ name }) => wanted.has(name.toLowerCase()) || /\.(feature|txt)$/.test(name),
    );
    const ours: string[] = [];
    for (const entry of present)
      if (entry.isFile() && (await isUntouched(join(folder, entry.name)))) ours.push(entry.name);
    const inTheWay = present
      .map(({ name }) => name)
      .filter((name) => wanted.has(name.toLowerCase()) && !ours.includes(name));
    if (inTheWay.length > 0) {
      throw new UsageError(
        `Nothing was written, because "${folder}" has files that generate did not write or that were edited since: ` +
          `${listed(inTheWay)}. Rename or remove them, or give another --out.`,
      );
    }
    for (const [name, content] of files) await writeAtomically(join(folder, name), stamp(content) + content);
    const stale = ours.filter((name) => !wanted.has(name.toLowerCase()));
    for (const name of stale) await rm(join(folder, name));
    return stale;
  } catch (error) {
    throw error instanceof UsageError
      ? error
      : new UsageError(`Cannot write to --out "${folder}": ${messageOf(error)}`);
  }
}

async function isUntouched(file: string): Promise<boolean> {
  // Git may have changed the line ends.
  const text = decodeText(await readFile(file)).text.replaceAll('\r\n', '\n');
  const content = text.slice(text.indexOf('\n') + 1);
  return text === stamp(content) + content;
}
