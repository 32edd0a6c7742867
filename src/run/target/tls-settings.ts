import { X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { messageOf, UsageError } from '../../platform/usage-error.js';
import type { TlsSettings } from '../../target/settings.js';
import type { AccessOptions } from '../options.js';
import { pemOf, readCertificates, readKeyFile, readPrivateKey } from './key-files.js';

/** Reads the certificates and keys, so that a mistake in them shows before anything is sent. */
export function tlsSettings(options: AccessOptions): TlsSettings | undefined {
  const ca = [options.ca ?? []].flat().flatMap((path) => readCertificates(path, '--ca').map(String));
  const identity = clientIdentity(options);
  if (!identity && ca.length === 0 && !options.insecure) return undefined;
  return { ...identity, ca: ca.length > 0 ? ca : undefined, rejectUnauthorized: !options.insecure };
}

function clientIdentity({ clientCert, clientKey, clientPassphrase }: AccessOptions): TlsSettings | undefined {
  if (clientCert === undefined) {
    if (clientKey !== undefined) throw new UsageError('--client-key needs its certificate too: give --client-cert.');
    return undefined;
  }
  const bytes = readKeyFile(clientCert, '--client-cert');
  const pem = pemOf(bytes);
  if (pem === undefined && !isCertificate(bytes)) return openPkcs12(bytes, clientCert, clientPassphrase);

  const chain = readCertificates(clientCert, '--client-cert');
  if (clientKey === undefined && !pem?.includes('PRIVATE KEY-----')) {
    throw new UsageError(`--client-cert: "${clientCert}" holds no private key. Give that with --client-key.`);
  }
  const key = readPrivateKey(clientKey ?? clientCert, clientPassphrase, '--client-key');
  const [certificate] = chain;
  if (!certificate.checkPrivateKey(key)) {
    throw new UsageError(`--client-key is not the key of the (first) certificate in "${clientCert}".`);
  }
  if (Date.parse(certificate.validTo) < Date.now()) {
    throw new UsageError(`--client-cert: the certificate in "${clientCert}" expired on ${certificate.validTo}.`);
  }
  return {
    cert: chain.join(''),
    key: String(key.export({ type: 'pkcs8', format: 'pem' })),
    passphrase: clientPassphrase,
  };
}

function openPkcs12(pfx: Buffer, path: string, passphrase: string | undefined): TlsSettings {
  try {
    createSecureContext({ pfx, passphrase });
    return { pfx, passphrase };
  } catch (error) {
    const cause = /mac verify/i.test(messageOf(error))
      ? 'needs its passphrase, or another one: set XIS_CLIENT_PASSPHRASE or clientPassphrase'
      : /unsupported/i.test(messageOf(error))
        ? 'uses an outdated cipher such as RC2: export it again with AES-256'
        : 'is neither PEM nor PKCS#12';
    throw new UsageError(`--client-cert: "${path}" ${cause}.`);
  }
}

function isCertificate(bytes: Buffer): boolean {
  try {
    return new X509Certificate(bytes).raw.length > 0;
  } catch {
    return false;
  }
}
