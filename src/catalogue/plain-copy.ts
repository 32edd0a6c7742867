import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';

// Cucumber reads features from disk by itself, as UTF-8, and takes their paths for glob patterns.

const originals = new Map<string, string>();
let folder: string | undefined;

/** A file from which Cucumber reads exactly `text`: the user's own if it would, or else a copy for this process. */
export function plainCopyOf(file: string, bytes: Buffer, text: string): string {
  const isPattern = resolve(file)
    .split(sep)
    .some((name) => /[{}\\]/.test(name));
  if (!isPattern && !file.includes(`${sep}@`) && bytes.toString('utf8') === text) return file;
  folder ??= createFolder();
  const copy = join(folder, `${originals.size}.feature`);
  writeFileSync(copy, text);
  originals.set(copy, file);
  return copy;
}

/** The user's file, given the one that Cucumber read. */
export function originalOf(file: string): string {
  return originals.get(resolve(file)) ?? resolve(file);
}

function createFolder(): string {
  const created = mkdtempSync(join(tmpdir(), 'xis-features-'));
  process.once('exit', () => rmSync(created, { recursive: true, force: true }));
  return created;
}
