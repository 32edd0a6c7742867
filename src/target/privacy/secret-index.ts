/** A secret must be at least this long to be indexed. */
export const gramLength = 8;
const shortestFragment = 12;

interface Place {
  secret: string;
  offset: number;
}

/** Finds secrets in a text, and also pieces of them, in one pass however many secrets there are. */
export class SecretIndex {
  readonly #places = new Map<string, Place[]>();
  // Rules out most positions without making a string.
  readonly #sieve = new Uint8Array(1 << 16);

  /** A larger `stride` takes less memory, and finds only longer pieces. */
  add(secret: string, stride = 1): void {
    for (let offset = 0; offset + gramLength <= secret.length; offset += stride) {
      const gram = secret.slice(offset, offset + gramLength);
      const places = this.#places.get(gram) ?? [];
      if (places.length < 16) this.#places.set(gram, [...places, { secret, offset }]);
      this.#sieve[sieveSlot(secret, offset)] = 1;
    }
  }

  replace(text: string, mark: string): string {
    if (this.#places.size === 0) return text;
    let clean = '';
    let copied = 0;
    for (let at = 0; at + gramLength <= text.length; at += 1) {
      const found = this.#sieve[sieveSlot(text, at)] ? this.#longestMatch(text, at) : undefined;
      if (!found) continue;
      if (found.start > copied || clean === '') clean += text.slice(copied, found.start) + mark;
      copied = found.end;
      at = found.end - 1;
    }
    return clean + text.slice(copied);
  }

  #longestMatch(text: string, at: number): { start: number; end: number } | undefined {
    let best: { start: number; end: number } | undefined;
    for (const { secret, offset } of this.#places.get(text.slice(at, at + gramLength)) ?? []) {
      let [before, after] = [0, gramLength];
      while (before < offset && text[at - before - 1] === secret[offset - before - 1]) before += 1;
      while (offset + after < secret.length && text[at + after] === secret[offset + after]) after += 1;
      const isTelling = before + after >= Math.min(secret.length, shortestFragment);
      if (isTelling && (!best || before + after > best.end - best.start))
        best = { start: at - before, end: at + after };
    }
    return best;
  }
}

function sieveSlot(text: string, at: number): number {
  return (text.charCodeAt(at) * 1601 + text.charCodeAt(at + 3) * 41 + text.charCodeAt(at + 7)) & 0xffff;
}
