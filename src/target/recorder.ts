import { randomBytes } from 'node:crypto';
import { parseJson } from '../platform/parse-json.js';
import type { Exchange, RecordedMessage } from '../results/exchange.js';
import type { Finding } from '../results/model.js';
import type { Answer } from './answer.js';
import type { Masker } from './privacy/masker.js';
import type { Redactor } from './redactor.js';
import { megabyte } from './settings.js';
import type { WireRequest, WireResponse } from './transport.js';

const maxBodyLength = 64 * 1024;
// Enough beyond the cut to recognise a secret that straddles it.
const overlap = 8 * 1024;

export interface RecordOptions {
  /** A late page of a long search. These have an allowance of their own, so that they cannot crowd out the rest. */
  isBulk?: boolean | undefined;
  /** The request's body needs no masking. */
  isSynthetic?: boolean | undefined;
  /** The answer cannot be about a real patient, so the text of its OperationOutcome may be shown. */
  showsExplanations?: boolean | undefined;
  /** Saves parsing the body again. */
  answer?: Answer | undefined;
}

/**
 * The one door from the target to the outputs: every exchange and finding is redacted and masked here.
 * Beyond an allowance only an exchange's request line and status are held, so that a large cohort cannot fill the memory.
 */
export class Recorder {
  readonly exchanges = new Map<string, Exchange>();
  // Keeps ids apart when suites and shards meet in one report.
  readonly #prefix = randomBytes(4).toString('hex');
  readonly #usualAllowance = { exchanges: 2000, characters: 4 * megabyte };
  readonly #bulkAllowance = { exchanges: 100, characters: megabyte };
  readonly #outlines = new Set<string>();

  constructor(
    readonly redactor: Redactor,
    readonly masker?: Masker | undefined,
  ) {}

  get nextId(): string {
    return `${this.#prefix}-${this.exchanges.size + 1}`;
  }

  /** Gives the id of the new exchange. */
  record(request: WireRequest, result: WireResponse | Error, startedAt: number, options: RecordOptions = {}): string {
    const id = this.nextId;
    const { isBulk = false, showsExplanations = false } = options;
    const response = result instanceof Error ? undefined : result;
    this.#learn(request, response, options);

    const allowance = isBulk && response?.status === 200 ? this.#bulkAllowance : this.#usualAllowance;
    const isOutline = --allowance.exchanges < 0;
    if (isOutline) this.#outlines.add(id);
    const keep = ({ headers, body }: WireRequest | WireResponse, isSynthetic = false): RecordedMessage => {
      const kept = { headers: isOutline ? {} : this.#headers(headers) };
      if (!body?.length) return kept;
      if (isOutline || allowance.characters <= 0) return { ...kept, truncatedFromBytes: body.length };
      const part = this.#body(body, isSynthetic ? undefined : this.masker, showsExplanations);
      allowance.characters -= part.body.length;
      return { ...kept, ...part };
    };
    this.exchanges.set(id, {
      id,
      startedAt: new Date(startedAt).toISOString(),
      durationMs: Date.now() - startedAt,
      request: { method: request.method, url: this.redactText(request.url), ...keep(request, options.isSynthetic) },
      ...(response
        ? { response: { status: response.status, ...keep(response) } }
        : { error: this.redactText((result as Error).message) }),
    });
    return id;
  }

  /**
   * The exchanges for the report: those within the allowance, and those that the results name.
   * They are cleaned once more, since a name or a cookie may have become known only after it was first echoed.
   */
  finish(namedIds: ReadonlySet<string>): Exchange[] {
    const clean = <T extends RecordedMessage>(message: T): T => ({
      ...message,
      headers: this.#headers(message.headers),
      ...(message.body === undefined ? {} : { body: this.redactText(message.body) }),
    });
    return [...this.exchanges.values()]
      .filter(({ id }) => namedIds.has(id) || !this.#outlines.has(id))
      .map(({ request, response, ...rest }) => ({
        ...rest,
        request: { ...clean(request), url: this.redactText(request.url) },
        ...(response ? { response: clean(response) } : {}),
      }));
  }

  redactFinding(finding: Finding): Finding {
    const clean = (text: string | undefined, kind: 'evidence' | 'wording'): string | undefined =>
      text && this.redactor.text(this.masker?.message(this.redactor.text(text), kind) ?? text);
    return {
      ...finding,
      summary: clean(finding.summary, finding.exchangeId === undefined ? 'wording' : 'evidence') ?? '',
      expected: clean(finding.expected, 'wording'),
      actual: clean(finding.actual, 'evidence'),
      where: clean(finding.where, 'wording'),
      details: finding.details?.map((detail) => clean(detail, 'evidence') ?? ''),
    };
  }

  redactNotice(text: string): string {
    const clean = this.redactor.text(text);
    return this.masker?.message(clean, 'evidence') ?? clean;
  }

  /** For a URL, or other text without quoted values. */
  redactText(text: string): string {
    const clean = this.redactor.text(text);
    return this.masker?.text(clean) ?? clean;
  }

  #learn(request: WireRequest, response: WireResponse | undefined, options: RecordOptions): void {
    if (response) this.redactor.learn(response.headers);
    const { masker } = this;
    const { answer, showsExplanations = false } = options;
    if (!masker) return;
    for (const body of [options.isSynthetic ? undefined : request.body, answer ? undefined : response?.body]) {
      const text = decode(body);
      if (text) masker.learn(text, parseJson(text), showsExplanations);
    }
    // An explanation is remembered as findings will quote it: without the secrets that it echoes.
    const text = answer && showsExplanations && !answer.isSuccess ? this.redactor.text(answer.text) : undefined;
    if (text) masker.learn(text, parseJson(text), true);
    else if (answer?.text) masker.learn(answer.text, answer.json, showsExplanations);
  }

  #headers(headers: Readonly<Record<string, string>>): Record<string, string> {
    const clean = this.redactor.headers(headers);
    return this.masker?.headers(clean) ?? clean;
  }

  #body(
    bytes: Buffer,
    masker: Masker | undefined,
    showsExplanations: boolean,
  ): { body: string; truncatedFromBytes?: number } {
    // Masked whole and only then cut, since half a JSON text has no structure to go by.
    const whole = masker?.body(decode(bytes), showsExplanations) ?? bytes.toString('utf8', 0, 4 * maxBodyLength);
    const text = this.redactText(whole.slice(0, maxBodyLength + overlap));
    if (whole.length <= maxBodyLength) return { body: text };
    // Copied, since a slice would keep the whole text alive.
    return { body: Buffer.from(text.slice(0, maxBodyLength)).toString(), truncatedFromBytes: bytes.length };
  }
}

function decode(bytes: Buffer | undefined): string {
  return new TextDecoder().decode(bytes);
}
