import { randomBytes } from 'node:crypto';
import type { Exchange, RecordedMessage } from '../results/exchange.js';
import type { Finding } from '../results/model.js';
import type { Redactor } from './redactor.js';
import type { WireRequest, WireResponse } from './transport.js';

const maxBodyLength = 64 * 1024;
const bodyBudget = 4 * 1024 * 1024;

/**
 * The one door from the target to the outputs: every exchange and finding is redacted here.
 * Bodies are cut, and dropped once the budget is spent, so that a large cohort cannot fill the memory.
 */
export class Recorder {
  readonly exchanges = new Map<string, Exchange>();
  // Keeps ids apart when suites and shards meet in one report.
  readonly #prefix = randomBytes(4).toString('hex');
  #budgetLeft = bodyBudget;

  constructor(readonly redactor: Redactor) {}

  /** Gives the id of the new exchange. */
  record(request: WireRequest, result: WireResponse | Error, startedAt: number): string {
    const id = `${this.#prefix}-${this.exchanges.size + 1}`;
    this.exchanges.set(id, {
      id,
      startedAt: new Date(startedAt).toISOString(),
      durationMs: Date.now() - startedAt,
      request: { method: request.method, url: this.redactor.text(request.url), ...this.#message(request) },
      ...(result instanceof Error
        ? { error: this.redactor.text(result.message) }
        : { response: { status: result.status, ...this.#message(result) } }),
    });
    return id;
  }

  redactFinding(finding: Finding): Finding {
    const redact = (text: string | undefined): string | undefined => text && this.redactor.text(text);
    return {
      ...finding,
      summary: this.redactor.text(finding.summary),
      expected: redact(finding.expected),
      actual: redact(finding.actual),
      where: redact(finding.where),
      details: finding.details?.map((detail) => this.redactor.text(detail)),
    };
  }

  #message({ headers, body }: WireRequest | WireResponse): RecordedMessage {
    const message = { headers: this.redactor.headers(headers) };
    if (!body?.length) return message;
    if (this.#budgetLeft <= 0) return { ...message, truncatedFromBytes: body.length };
    const text = this.redactor.text(body.toString());
    this.#budgetLeft -= Math.min(text.length, maxBodyLength);
    if (text.length <= maxBodyLength) return { ...message, body: text };
    // Copied, since a slice would keep the whole text alive.
    return { ...message, body: Buffer.from(text.slice(0, maxBodyLength)).toString(), truncatedFromBytes: body.length };
  }
}
