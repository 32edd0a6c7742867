import { createPublicKey, generateKeyPairSync, createPrivateKey } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { decodeJwt, jwtVerify } from 'jose';
import forge from 'node-forge';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { serveOnLoopback } from '../support/http-server.js';
import { keyPaths, keys, serveSecurely } from '../support/secure-server.js';
import { facade } from '../zorgdomein/facade.js';
import { readAt, runAt, sendJson } from './facade-run.js';

const bearerOf = ({ headers }) => headers.authorization.replace('Bearer ', '');

function scratchFile(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

test('a static token and extra headers go with every request', async () => {
  const requests: any[] = [];

  const results = await readAt(await serveOnLoopback(facade({ requests })), {
    token: 'Bearer abc-123',
    headers: { 'X-Tenant': '0042-a' },
  });

  expect(results.verdict).toBe('conformant');
  expect(new Set(requests.map(({ headers }) => `${headers.authorization} ${headers['x-tenant']}`))).toEqual(
    new Set(['Bearer abc-123 0042-a']),
  );
});

test('each request gets an RS256 JWT of its own, with the configured claims', async () => {
  const requests: any[] = [];
  const jwt = { key: keyPaths().jwtKey, kid: 'k1', issuer: 'ZorgDomein', claims: { 'org-id.value': '0123' } };

  await readAt(await serveOnLoopback(facade({ requests })), { jwt });

  const tokens = requests.map(bearerOf);
  const { payload, protectedHeader } = await jwtVerify(tokens[0], createPublicKey(keys.jwtPublicKey));
  expect(protectedHeader).toMatchObject({ alg: 'RS256', kid: 'k1' });
  expect(payload).toMatchObject({ iss: 'ZorgDomein', 'org-id.value': '0123', exp: payload.iat! + 300 });
  expect(tokens.length).toBeGreaterThan(1);
  expect(new Set(tokens.map((token) => decodeJwt(token).jti)).size).toBe(tokens.length);
});

describe('OAuth client credentials', () => {
  async function tokenEndpoint(expiresIn = 3600) {
    const grants: any[] = [];
    const origin = await serveOnLoopback(async (request, response) => {
      const form = Object.fromEntries(new URLSearchParams(await text(request)));
      const token = `fetched-access-token-${grants.length}`;
      grants.push({ form, headers: request.headers, token, expiresAt: Date.now() + expiresIn * 1000 });
      sendJson(response, { access_token: token, token_type: 'Bearer', expires_in: expiresIn });
    });
    return { grants, oauth: { tokenUrl: `${origin}/token`, clientId: 'harness', scope: 'system/*.read' } };
  }

  test('by a secret, fetched once, and kept out of the results', async () => {
    const { grants, oauth } = await tokenEndpoint();
    const requests: any[] = [];

    const results = await readAt(await serveOnLoopback(facade({ requests })), {
      oauth: { ...oauth, clientSecret: 'p@ss word' },
      headers: { 'X-Api-Key': 'for-the-target-only' },
    });

    expect(grants).toHaveLength(1);
    expect(grants[0].form).toEqual({ grant_type: 'client_credentials', scope: 'system/*.read' });
    expect(grants[0].headers.authorization).toBe(`Basic ${btoa('harness:p%40ss%20word')}`);
    expect(grants[0].headers['x-api-key']).toBeUndefined();
    expect(new Set(requests.map(bearerOf))).toEqual(new Set([grants[0].token]));
    expect(JSON.stringify(results)).not.toContain(grants[0].token);
  });

  test('by a secret in the body', async () => {
    const { grants, oauth } = await tokenEndpoint();

    await readAt(await serveOnLoopback(facade()), { oauth: { ...oauth, clientSecret: 'p@ss word', secretIn: 'body' } });

    expect(grants[0].form).toMatchObject({ client_id: 'harness', client_secret: 'p@ss word' });
  });

  test.each([
    ['RS256', keys.jwtKey, undefined],
    ['PS384', keys.jwtKey, 'PS384'],
    [
      'ES384',
      generateKeyPairSync('ec', { namedCurve: 'P-384' }).privateKey.export({ type: 'sec1', format: 'pem' }),
      undefined,
    ],
  ])('by an assertion signed with %s', async (alg, pem, algorithm) => {
    const { grants, oauth } = await tokenEndpoint();

    await readAt(await serveOnLoopback(facade()), { oauth: { ...oauth, key: scratchFile(pem), algorithm } });

    const claims = { algorithms: [alg], issuer: 'harness', subject: 'harness', audience: oauth.tokenUrl };
    await expect(jwtVerify(grants[0].form.client_assertion, createPublicKey(pem), claims)).resolves.toBeDefined();
    expect(grants[0].form.client_assertion_type).toBe('urn:ietf:params:oauth:client-assertion-type:jwt-bearer');
  });

  test('renewed once half of a short lifetime has passed', async () => {
    const { grants, oauth } = await tokenEndpoint(1);
    const requests: any[] = [];
    const healthy = facade({ requests });
    const slow = (request, response) =>
      sleep(request.url.includes('Task') ? 550 : 0).then(() => healthy(request, response));

    await readAt(await serveOnLoopback(slow), { oauth: { ...oauth, clientSecret: 'secret-1' } });

    expect(requests.map(bearerOf).slice(0, 2)).toEqual([grants[0].token, grants[1].token]);
  });

  test('a refusal is one message that does not repeat the secret', async () => {
    const requests: any[] = [];
    const endpoint = await serveOnLoopback((_request, response) =>
      sendJson(response, { error: 'invalid_client', error_description: 'wrong: hunter2-hunter2' }, 401),
    );
    const oauth = { tokenUrl: endpoint, clientId: 'harness', clientSecret: 'hunter2-hunter2' };

    const results = await runAt(await serveOnLoopback(facade({ requests })), { oauth });

    expect(results.suites[0].setupProblem).toMatch(/token endpoint.*401 \(invalid_client: wrong: \[redacted\]\)/);
    expect([results.verdict, requests]).toEqual(['error', []]);
  });
});

describe('mutual TLS', () => {
  const mutual = { requestCert: true, rejectUnauthorized: true };

  test('with PEM files and a private CA', async () => {
    const { ca, clientCert, clientKey } = keyPaths();

    expect((await readAt(await serveSecurely(facade(), mutual), { ca, clientCert, clientKey })).verdict).toBe(
      'conformant',
    );
  });

  test('with the certificate and an encrypted key in one file, as Windows saves it', async () => {
    const key = createPrivateKey(keys.clientKey).export({
      type: 'pkcs8',
      format: 'pem',
      cipher: 'aes-256-cbc',
      passphrase: 'open sesame',
    });
    const clientCert = scratchFile(Buffer.from(`\ufeff${keys.clientCert}${key}`.replaceAll('\n', '\r\n'), 'utf16le'));
    const origin = await serveSecurely(facade(), mutual);

    expect((await readAt(origin, { ca: keyPaths().ca, clientCert, clientPassphrase: 'open sesame' })).verdict).toBe(
      'conformant',
    );
    await expect(readAt(origin, { clientCert })).rejects.toThrow(/encrypted and needs its passphrase/);
  });

  test('with PKCS#12', async () => {
    const key = forge.pki.privateKeyFromPem(keys.jwtKey);
    const cert = Object.assign(forge.pki.createCertificate(), {
      publicKey: forge.pki.publicKeyFromPem(keys.jwtPublicKey),
      serialNumber: '01',
    });
    cert.validity.notAfter = new Date(Date.now() + 86_400_000);
    cert.setSubject([{ name: 'commonName', value: 'pkcs12 client' }]);
    cert.setIssuer(cert.subject.attributes);
    cert.sign(key, forge.md.sha256.create());
    const clientCert = scratchFile(
      Buffer.from(forge.asn1.toDer(forge.pkcs12.toPkcs12Asn1(key, cert, 'open sesame')).getBytes(), 'binary'),
    );
    const origin = await serveSecurely(facade(), { ...mutual, ca: forge.pki.certificateToPem(cert) });

    expect((await readAt(origin, { ca: keyPaths().ca, clientCert, clientPassphrase: 'open sesame' })).verdict).toBe(
      'conformant',
    );
    await expect(readAt(origin, { clientCert, clientPassphrase: 'wrong' })).rejects.toThrow(/passphrase/);
  });

  test('switching the check off is said in the report', async () => {
    const results = await readAt(await serveSecurely(facade()), { insecure: true });

    expect(results.verdict).toBe('conformant');
    expect(results.suites[0].notices).toContainEqual({
      text: expect.stringMatching(/checking was switched off/),
      weakensClaim: true,
    });
  });

  test.each([
    [({ clientCert }) => ({ clientCert }), /holds no private key/],
    [({ clientCert, serverKey }) => ({ clientCert, clientKey: serverKey }), /is not the key of/],
    [({ clientKey }) => ({ ca: clientKey }), /holds no certificate/],
    [({ jwtPublicKey }) => ({ jwt: { key: jwtPublicKey } }), /holds a public key, not a private key/],
    [({ clientKey }) => ({ jwt: { key: clientKey } }), /RS256 needs an RSA key/],
    [() => ({ clientCert: 'nowhere.pem' }), /"nowhere.pem": there is no such file/],
  ])('a wrong file is named before anything is sent: %#', async (optionsOf, message) => {
    const requests: any[] = [];

    await expect(readAt(await serveSecurely(facade({ requests })), optionsOf(keyPaths() as any))).rejects.toThrow(
      message,
    );
    expect(requests).toEqual([]);
  });
});
