import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Contents by relative path, with `/` between folders. */
export type FolderContent = Map<string, string | Uint8Array>;

/** Fills a folder beside the old one and then swaps them, so that a reader never sees a mix of both. */
export function writeFolderAtomically(path: string, files: FolderContent): void {
  const [draft, old] = [`${path}.${process.pid}.tmp`, `${path}.${process.pid}.old`];
  try {
    const folders = new Set(['.', ...[...files.keys()].map(dirname)]);
    for (const folder of folders) mkdirSync(join(draft, folder), { recursive: true });
    for (const [name, content] of files) writeFileSync(join(draft, name), content);
    if (existsSync(path)) renameSync(path, old);
    renameSync(draft, path);
  } finally {
    for (const folder of [draft, old]) rmSync(folder, { recursive: true, force: true });
  }
}
