import { createHash } from 'node:crypto';

/** SHA-256 hashes in hex, by a relative path with `/` between folders. */
export type Hashes = Record<string, string>;

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function sortHashes(entries: Iterable<[string, string]>): Hashes {
  return Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}
