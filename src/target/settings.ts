import { UsageError } from '../platform/usage-error.js';

/** How to reach one target, and what may be done to it. */
export interface TargetSettings {
  /** Without a trailing slash. */
  baseUrl: string;
  /** Where to load seed data, when not at the base URL. */
  seedUrl?: string | undefined;
  token?: string | undefined;
  /** Whether anything but GET may be sent. */
  writes: boolean;
  limits: Limits;
}

export interface Limits {
  /** For the whole response, not only its first byte. */
  timeoutSeconds: number;
  /** After decompression. */
  maxBodyBytes: number;
  /** Of one search. */
  maxPages: number;
}

export const defaultLimits: Limits = { timeoutSeconds: 30, maxBodyBytes: 64 * 1024 * 1024, maxPages: 10_000 };

/** Checks a FHIR base URL that the user typed, and drops its trailing slash. `setting` names it in the message. */
export function parseBaseUrl(text: string, setting: string): string {
  const example = 'such as https://xis.example/fhir';
  const url = /^https?:\/\//i.test(text.trim()) && URL.canParse(text) ? new URL(text) : undefined;
  if (text.includes('@') && (!url || url.username || url.password)) {
    throw new UsageError(`${setting} must be a URL with no user name or password, ${example}. Use --token instead.`);
  }
  if (/[?#]/.test(text)) throw new UsageError(`${setting} must be a URL with no query or fragment, ${example}.`);
  if (!url) throw new UsageError(`${setting} "${text}" is not an http or https URL, ${example}.`);
  return url.href.replace(/\/+$/, '');
}
