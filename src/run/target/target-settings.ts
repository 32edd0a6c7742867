import { createPrivateKey } from 'node:crypto';
import type { TestKeys } from '../../platform/test-keys.js';
import { UsageError } from '../../platform/usage-error.js';
import { defaultLimits, megabyte, parseBaseUrl, type Limits, type TargetSettings } from '../../target/settings.js';
import { readProxySettings } from '../../target/wire/proxy.js';
import type { RunOptions } from '../options.js';
import { authSettings, jwtSettings } from './auth-settings.js';
import { tlsSettings } from './tls-settings.js';

// Node cannot make a text of a larger body.
const largestBodyMb = 500;

export function targetSettings(baseUrl: string, options: RunOptions): TargetSettings {
  const { reference = false, seed = false, seedUrl, headers = {}, secrets = [], jwt, oauth } = options;
  const proxy = reference ? undefined : readProxySettings(process.env);
  checkHeaders(headers);
  return {
    baseUrl: parseBaseUrl(baseUrl, '--base-url'),
    seedUrl: seedUrl === undefined ? undefined : parseBaseUrl(seedUrl, '--seed-url'),
    internalUrls: [options.internalUrl ?? []].flat().map((url) => parseBaseUrl(url, '--internal-url')),
    auth: authSettings(options),
    headers,
    tls: tlsSettings(options),
    proxyFor: proxy?.proxyFor,
    secrets: [secrets, proxy?.secrets, jwt?.passphrase, oauth?.passphrase].flatMap((more) => more ?? []),
    masksPatientData: !(reference || seed || options.keepPatientData),
    writes: seed || (options.writes ?? false),
    limits: limitsOf(options),
  };
}

/** The client's side of a secured reference server. */
export function accessWithKeys(keys: TestKeys): Pick<TargetSettings, 'auth' | 'tls'> {
  return {
    auth: jwtSettings(createPrivateKey(keys.jwtKey)),
    tls: { cert: keys.clientCert, key: keys.clientKey, ca: [keys.ca] },
  };
}

export function checkHeaders(headers: Readonly<Record<string, string>>): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new UsageError('A header name holds a space or another character that HTTP forbids.');
    if (!/^[\t\x20-\x7e]*$/.test(value)) {
      throw new UsageError(`The header ${name} holds a line break or a character outside ASCII, so it cannot be sent.`);
    }
  }
}

function limitsOf({
  timeout,
  maxBodyMb,
  maxPages,
  rate,
  parallel,
  retries,
  maxRetryWait,
  reference,
}: RunOptions): Limits {
  if (maxBodyMb !== undefined && maxBodyMb > largestBodyMb)
    throw new UsageError(`--max-body-mb can be at most ${largestBodyMb}.`);
  return {
    timeoutSeconds: timeout ?? defaultLimits.timeoutSeconds,
    maxBodyBytes: maxBodyMb === undefined ? defaultLimits.maxBodyBytes : Math.ceil(maxBodyMb * megabyte),
    maxPages: maxPages ?? defaultLimits.maxPages,
    maxRecordPages: maxPages ?? defaultLimits.maxRecordPages,
    requestsPerSecond: reference ? Infinity : (rate ?? defaultLimits.requestsPerSecond),
    maxInFlight: parallel ?? defaultLimits.maxInFlight,
    retries: retries ?? defaultLimits.retries,
    maxRetryWaitSeconds: maxRetryWait ?? defaultLimits.maxRetryWaitSeconds,
  };
}
