import { constants, randomUUID, sign, type KeyObject } from 'node:crypto';
import type { JwtSettings } from '../settings.js';

type Claims = Readonly<Record<string, unknown>>;

// Composed here and not by a JOSE library, since the security scenarios need tokens that such a library will not make.

/** A fresh RS256 token. */
export function issueJwt(settings: JwtSettings, issuedAt = Date.now()): string {
  return signJwt(unsignedJwt(settings, 'RS256', issuedAt), settings.key, 'RS256');
}

/** The header and claims of a fresh token, without the dot and signature that follow them. */
export function unsignedJwt(
  { kid, claims, lifetimeSeconds }: Pick<JwtSettings, 'claims' | 'lifetimeSeconds'> & { kid: string | undefined },
  algorithm: string,
  issuedAt = Date.now(),
): string {
  const iat = Math.floor(issuedAt / 1000);
  const encode = (part: Claims): string => Buffer.from(JSON.stringify(part)).toString('base64url');
  const payload = { ...claims, jti: randomUUID(), iat, exp: iat + lifetimeSeconds };
  return `${encode({ alg: algorithm, typ: 'JWT', kid })}.${encode(payload)}`;
}

/** `algorithm` is one of RFC 7518's RS, PS or ES family. */
export function signJwt(unsigned: string, key: KeyObject, algorithm: string): string {
  const padding = algorithm.startsWith('PS')
    ? { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST }
    : {};
  const signature = sign(`sha${algorithm.slice(2)}`, Buffer.from(unsigned), {
    key,
    dsaEncoding: 'ieee-p1363',
    ...padding,
  });
  return `${unsigned}.${signature.toString('base64url')}`;
}
