import type { WireResponse } from '../transport.js';

/** The seconds that a busy target wants us to wait. Undefined for any other answer, such as a 503 that is an outage. */
export function requestedWait({ status, headers }: WireResponse, attempt: number): number | undefined {
  if (status !== 429 && status !== 503) return undefined;
  const value = headers['retry-after']?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value);
  // A date is on the target's clock, which may differ from ours.
  const seconds = (Date.parse(value) - (Date.parse(headers.date ?? '') || Date.now())) / 1000;
  if (!Number.isNaN(seconds)) return Math.max(0, Math.ceil(seconds));
  return status === 429 ? 2 ** attempt : undefined;
}

/** Whether sending a request twice does no more than sending it once. */
export function isRepeatable(method: string): boolean {
  return ['GET', 'HEAD', 'PUT', 'DELETE'].includes(method);
}
