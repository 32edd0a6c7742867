import { HarnessError, Inconclusive, SetupError } from '../results/signals.js';
import { Answer } from './answer.js';
import { Recorder } from './recorder.js';
import { Redactor } from './redactor.js';
import type { TargetSettings } from './settings.js';
import { SharedReads } from './shared-reads.js';
import { Transport, TransportFailure, type WireRequest } from './transport.js';

export interface SendOptions {
  /** Ask again even when an identical read has been answered. */
  fresh?: boolean;
  /** The request is about something that does not exist, so a 403 says nothing about the credentials. */
  mayBeForbidden?: boolean;
  /** Servers commonly answer this without credentials, so success says nothing about them. */
  isPublic?: boolean;
}

/** A request got no complete answer. */
export class NoAnswer extends HarnessError {
  constructor(
    readonly failure: TransportFailure,
    exchangeId: string,
  ) {
    super({ summary: `The request failed: ${failure.message}.`, exchangeId });
  }
}

/** Everything that a suite sends to its target passes here, so the safety rules hold for every step. */
export class Connection {
  readonly recorder: Recorder;
  readonly #transport: Transport;
  readonly #reads = new SharedReads();
  #hasAnswered = false;
  #hasAccepted = false;

  constructor(readonly settings: TargetSettings) {
    this.recorder = new Recorder(new Redactor([settings.token]));
    this.#transport = new Transport(settings.limits);
  }

  /** Whether the user named this URL's origin. Nothing is sent anywhere else. */
  isAllowed(url: string): boolean {
    const { baseUrl, seedUrl = baseUrl } = this.settings;
    return URL.canParse(url) && [baseUrl, seedUrl].some((named) => new URL(named).origin === new URL(url).origin);
  }

  requireWrites(): void {
    if (this.settings.writes) return;
    throw new Inconclusive('This needs to write to the target. Add --writes, or leave the role out with --role.');
  }

  async send(request: WireRequest, options: SendOptions = {}): Promise<Answer> {
    if (!this.isAllowed(request.url)) throw new HarnessError(`${request.url} is not on the target; nothing was sent.`);
    if (request.method === 'GET') {
      const fetch = (): Promise<Answer> => this.#exchange(request, options);
      return options.fresh ? fetch() : this.#reads.read(JSON.stringify([request.url, request.headers]), fetch);
    }
    this.requireWrites();
    return this.#exchange(request, options).finally(() => this.#reads.forget());
  }

  close(): void {
    this.#transport.close();
  }

  async #exchange(bare: WireRequest, options: SendOptions): Promise<Answer> {
    const { token } = this.settings;
    const request = token ? { ...bare, headers: { Authorization: `Bearer ${token}`, ...bare.headers } } : bare;
    const startedAt = Date.now();
    const result = await this.#transport.send(request).catch((error: TransportFailure) => error);
    const exchangeId = this.recorder.record(request, result, startedAt);
    if (result instanceof TransportFailure) {
      throw this.#hasAnswered ? new NoAnswer(result, exchangeId) : this.#unreachable(result, exchangeId);
    }

    const answer = new Answer(exchangeId, request.url, result);
    this.#hasAnswered = true;
    this.#hasAccepted ||= answer.isSuccess && !options.isPublic;
    const isRefusal = answer.status === 401 || (answer.status === 403 && !options.mayBeForbidden);
    if (isRefusal && !this.#hasAccepted) throw this.#refused(answer);
    return answer;
  }

  #unreachable(failure: TransportFailure, exchangeId: string): SetupError {
    const cause = failure.code === 'ECONNREFUSED' ? 'the connection was refused' : failure.message;
    const summary = `Cannot reach ${this.settings.baseUrl}: ${cause}. Check that the server runs at that host and port.`;
    return new SetupError({ summary, exchangeId });
  }

  #refused(answer: Answer): SetupError {
    const summary = this.settings.token
      ? `The target refused the token (HTTP ${answer.describeStatus()}). Check --token or XIS_TOKEN.`
      : `The target wants credentials (HTTP ${answer.describeStatus()}). Give a token with --token or XIS_TOKEN.`;
    return new SetupError({ summary, exchangeId: answer.exchangeId });
  }
}
