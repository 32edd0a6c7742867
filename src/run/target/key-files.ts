import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { decodeText } from '../../platform/decode-text.js';
import { readUserFile } from '../../platform/read-user-file.js';
import { UsageError } from '../../platform/usage-error.js';

// In each of these, `setting` names the option for the message.

export function readKeyFile(path: string, setting: string): Buffer {
  if (path.includes('-----BEGIN')) throw new UsageError(`${setting} takes the path of a file, not its content.`);
  return readUserFile(path, setting);
}

/** The text of a PEM file, however an editor saved it. Undefined for a binary file. */
export function pemOf(bytes: Buffer): string | undefined {
  const { text } = decodeText(bytes);
  return text.includes('-----BEGIN ') ? text.replace(/\r\n?/g, '\n').replace(/^[ \t]+|[ \t]+$/gm, '') : undefined;
}

export function readPrivateKey(path: string, passphrase: string | undefined, setting: string): KeyObject {
  const pem = pemOf(readKeyFile(path, setting));
  if (!pem?.includes('PRIVATE KEY-----')) {
    const found = /-----BEGIN ([A-Z ]+)-----/.exec(pem ?? '')?.[1]?.toLowerCase();
    throw new UsageError(`${setting}: "${path}" holds ${found ? `a ${found}, not a` : 'no'} private key in PEM form.`);
  }
  try {
    // With no passphrase at all, OpenSSL would ask for one on the terminal.
    return createPrivateKey({ key: pem, passphrase: passphrase ?? '' });
  } catch {
    const locked =
      passphrase === undefined ? 'is encrypted and needs its passphrase' : 'does not open with that passphrase';
    throw new UsageError(`${setting}: the key in "${path}" ${pem.includes('ENCRYPTED') ? locked : 'is damaged'}.`);
  }
}

/** Every certificate in a PEM or DER file. */
export function readCertificates(path: string, setting: string): [X509Certificate, ...X509Certificate[]] {
  const bytes = readKeyFile(path, setting);
  const [first = bytes, ...others] =
    pemOf(bytes)?.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  try {
    return [new X509Certificate(first), ...others.map((pem) => new X509Certificate(pem))];
  } catch {
    throw new UsageError(`${setting}: "${path}" holds no certificate in PEM or DER form.`);
  }
}
