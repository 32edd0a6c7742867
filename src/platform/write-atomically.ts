import { rename, rm, writeFile } from 'node:fs/promises';

/** Writes beside the file and then renames, so that a reader never sees half of it. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    await writeFile(draft, content);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
