import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import axios from 'axios';
import { messageOf } from '../platform/usage-error.js';
import type { Limits } from './settings.js';

export interface WireRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: Buffer | undefined;
}

export interface WireResponse {
  status: number;
  headers: Record<string, string>;
  /** After decompression. */
  body: Buffer;
  /** Why the body could not be decompressed. It is then empty. */
  compressionFault?: string;
}

/** A request that got no complete answer. */
export class TransportFailure extends Error {
  constructor(
    message: string,
    /** Whether one of our limits ended it, rather than the network or the target. */
    readonly isLimit: boolean,
    /** Node's code for the cause, such as `ECONNREFUSED`. */
    readonly code?: string,
  ) {
    super(message);
  }
}

/** Sends exactly the given headers and bytes, follows no redirect, and holds every answer to the limits. */
export class Transport {
  readonly #httpAgent = new HttpAgent({ keepAlive: true });
  readonly #httpsAgent = new HttpsAgent({ keepAlive: true });

  constructor(private readonly limits: Limits) {}

  async send({ method, url, headers, body }: WireRequest): Promise<WireResponse> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), this.limits.timeoutSeconds * 1000);
    try {
      const response = await axios.request<Readable>({
        method,
        url,
        // False keeps axios from adding a header of its own.
        headers: { 'Content-Type': false, 'Accept-Encoding': false, ...headers },
        data: body,
        httpAgent: this.#httpAgent,
        httpsAgent: this.#httpsAgent,
        signal: deadline.signal,
        responseType: 'stream',
        decompress: false,
        maxRedirects: 0,
        proxy: false,
        validateStatus: null,
      });
      const received = Object.entries(response.headers).map(([name, value]) => [name, [value].flat().join(', ')]);
      const raw = { status: response.status, headers: Object.fromEntries(received) as Record<string, string> };
      return this.#decompress({ ...raw, body: await this.#readBody(response.data) });
    } catch (error) {
      if (error instanceof TransportFailure) throw error;
      if (!deadline.signal.aborted) throw new TransportFailure(messageOf(error), false, codeOf(error));
      throw new TransportFailure(`no complete answer within ${this.limits.timeoutSeconds} s (see --timeout)`, true);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.#httpAgent.destroy();
    this.#httpsAgent.destroy();
  }

  async #readBody(stream: Readable): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > this.limits.maxBodyBytes) throw this.#tooLarge();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  #decompress(response: WireResponse): WireResponse {
    const encoding = response.headers['content-encoding']?.trim().toLowerCase() ?? 'identity';
    if (encoding === 'identity' || response.body.length === 0) return response;
    const unreadable = (fault: string): WireResponse => ({ ...response, body: Buffer.of(), compressionFault: fault });
    if (!/^(x-)?gzip$/.test(encoding)) return unreadable(`a body in Content-Encoding ${encoding}, not gzip or plain`);
    try {
      return { ...response, body: gunzipSync(response.body, { maxOutputLength: this.limits.maxBodyBytes }) };
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw this.#tooLarge();
      return unreadable(`a body that is marked as gzip but is not (${messageOf(error)})`);
    }
  }

  #tooLarge(): TransportFailure {
    return new TransportFailure(`the body is larger than the limit of ${this.limits.maxBodyBytes} bytes`, true);
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
