import type { WireRequest } from '../transport.js';

const limitsInARow = 3;

/**
 * Stops asking where request after request ends at a limit, so that a stalled target costs a few timeouts.
 * It gives up on one resource type first, since the others may be sound.
 */
export class Patience {
  readonly #strikes = new Map<string, number>();
  readonly #strickenSinceAnswer = new Set<string>();
  #lastCause = '';

  constructor(private readonly baseUrl: string) {}

  /** Why this request is not worth sending, if it is not. */
  objection(request: WireRequest): string | undefined {
    const isSpent =
      this.#strickenSinceAnswer.size >= limitsInARow || (this.#strikes.get(this.#kindOf(request)) ?? 0) >= limitsInARow;
    if (!isSpent) return undefined;
    return `This was not sent, since ${limitsInARow} requests in a row had ended at a limit: ${this.#lastCause}.`;
  }

  noteLimit(request: WireRequest, cause: string): void {
    const kind = this.#kindOf(request);
    this.#strikes.set(kind, (this.#strikes.get(kind) ?? 0) + 1);
    this.#strickenSinceAnswer.add(kind);
    this.#lastCause = cause;
  }

  noteAnswer(request: WireRequest): void {
    this.#strikes.delete(this.#kindOf(request));
    this.#strickenSinceAnswer.clear();
  }

  #kindOf({ method, url }: WireRequest): string {
    return `${method} ${url.replace(`${this.baseUrl}/`, '').split(/[/?]/)[0]}`;
  }
}
