import type { KeyObject } from 'node:crypto';
import { defaultKeyId } from '../../platform/test-keys.js';
import { UsageError } from '../../platform/usage-error.js';
import type { AuthSettings, JwtSettings, OAuthSettings } from '../../target/settings.js';
import type { AccessOptions, JwtOptions, OAuthOptions } from '../options.js';
import { readPrivateKey } from './key-files.js';

const curveAlgorithms: Record<string, string> = { prime256v1: 'ES256', secp384r1: 'ES384', secp521r1: 'ES512' };
const rsaAlgorithms = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512'];
export const assertionAlgorithms = [...rsaAlgorithms, ...Object.values(curveAlgorithms)];

export function authSettings({ token, jwt, oauth }: AccessOptions): AuthSettings | undefined {
  const bare = token?.trim().replace(/^Bearer\s+/i, '');
  if ([bare, jwt, oauth].filter(Boolean).length > 1) {
    throw new UsageError('Give one way of authenticating: a token, a JWT key or OAuth.');
  }
  if (oauth) return oauthSettings(oauth);
  if (jwt) return jwtSettings(readJwtKey(jwt), jwt);
  if (!bare) return undefined;
  if (/^[\x21-\x7e]+$/.test(bare)) return { kind: 'token', token: bare };
  throw new UsageError('The token holds a space, a line break or a character outside ASCII, so it cannot be sent.');
}

export function jwtSettings(
  key: KeyObject,
  { kid = defaultKeyId, issuer, claims, lifetime = 300 }: JwtOptions = {},
): JwtSettings {
  const iss = issuer ?? claims?.iss ?? 'xis-conformance';
  return { kind: 'jwt', key, kid, claims: { ...claims, iss }, lifetimeSeconds: lifetime };
}

export function parseTokenUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && !url.username && !url.password) return url.href;
  throw new UsageError('oauth.tokenUrl must be an http or https URL with no user name or password.');
}

function readJwtKey({ key: path, passphrase }: JwtOptions): KeyObject {
  if (path === undefined) throw new UsageError('A JWT needs a private key to sign it: give --jwt-key, or jwt.key.');
  const key = readPrivateKey(path, passphrase, '--jwt-key');
  if (key.asymmetricKeyType === 'rsa') return key;
  throw new UsageError(`--jwt-key: RS256 needs an RSA key, and "${path}" holds one of type ${key.asymmetricKeyType}.`);
}

function oauthSettings(oauth: OAuthOptions): OAuthSettings {
  const { clientId, scope, parameters } = oauth;
  return {
    kind: 'oauth',
    tokenUrl: parseTokenUrl(oauth.tokenUrl),
    clientId,
    parameters: { ...parameters, ...(scope === undefined ? {} : { scope }) },
    proof: proofOf(oauth),
  };
}

function proofOf(oauth: OAuthOptions): OAuthSettings['proof'] {
  const { clientSecret, secretIn = 'header', key: path, kid, assertionAudience = oauth.tokenUrl } = oauth;
  if (clientSecret !== undefined && path === undefined) return { secret: clientSecret, sendIn: secretIn };
  if (clientSecret !== undefined || path === undefined) throw new UsageError('oauth needs either clientSecret or key.');
  const key = readPrivateKey(path, oauth.passphrase, 'oauth.key');
  const fitting =
    key.asymmetricKeyType === 'rsa'
      ? rsaAlgorithms
      : [curveAlgorithms[key.asymmetricKeyDetails?.namedCurve ?? ''] ?? []].flat();
  const algorithm = oauth.algorithm ?? fitting[0];
  if (algorithm !== undefined && fitting.includes(algorithm))
    return { key, algorithm, kid, audience: assertionAudience };
  throw new UsageError(`oauth.key: "${path}" cannot sign with ${algorithm ?? 'RSA or a NIST curve'}.`);
}
