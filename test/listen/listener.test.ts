import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { request as httpsRequest } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { issueCertificate } from '../../dist/src/platform/certificates.js';
import { scratchFolder } from '../support/cli.js';
import { idsWith, scenario } from '../support/run.js';
import { cbrDocument, listenHere, posting, ssoToken, zdDocument } from './sender.js';

const fixture = (path) => JSON.parse(readFileSync(join('fixtures', path), 'utf8'));

function saved(content) {
  const file = join(scratchFolder(), 'a file');
  writeFileSync(file, content);
  return file;
}

describe('bad requests', () => {
  function sendBytes(baseUrl, bytes) {
    return text(connect({ host: '127.0.0.1', port: Number(new URL(baseUrl).port), allowHalfOpen: true }).end(bytes));
  }

  test('each gets a 4xx with an OperationOutcome and one finding, and the listener carries on', async () => {
    const { send, receipts, stop } = await listenHere({ suite: 'zorgdomein', role: 'receiver', maxBodyMb: 1 });
    const plain = () => posting(zdDocument());
    const gzipped = (body) => ({ ...plain(), headers: { ...plain().headers, 'Content-Encoding': 'gzip' }, body });
    const cases: [any, number, string][] = [
      [{ ...plain(), body: ' '.repeat(3 * 2 ** 20) }, 413, 'ZD-SEND-01'],
      [gzipped(gzipSync(' '.repeat(2 * 2 ** 20))), 413, 'ZD-SEND-01'],
      [gzipped('not gzip'), 400, 'ZD-SEND-01'],
      [{ ...plain(), body: '' }, 400, 'ZD-SEND-07'],
      [{ ...plain(), body: 'null' }, 400, 'ZD-SEND-07'],
      [{ ...plain(), body: '['.repeat(50_000) }, 400, 'ZD-SEND-07'],
      [{ ...plain(), body: Buffer.from(plain().body.replace('Testarts', 'Zoë'), 'latin1') }, 400, 'ZD-SEND-07'],
      [{ ...plain(), body: '{"resourceType":"Patient"}' }, 400, 'ZD-SEND-08'],
    ];
    for (const [request, status, id] of cases) {
      const answer = await send(request);
      expect([answer.status, answer.body.resourceType, idsWith(receipts.at(-1), 'failed')]).toEqual([
        status,
        'OperationOutcome',
        [id],
      ]);
    }

    expect((await send(gzipped(gzipSync(plain().body)))).status).toBe(201);
    const results = await stop();
    expect(scenario(results, 'ZD-SEND-01').message).toContain('failed on 3 of 9 requests');
    expect(idsWith(results, 'inconclusive')).toEqual([]);
    expect(idsWith(results, 'error')).toEqual([]);
  });

  test.each([
    ['no HTTP at all', 'hello\r\n\r\n'],
    ['a broken chunk', 'POST /fhir/Bundle HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n'],
    ['a body that ends early', 'POST /fhir/Bundle HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{'],
  ])('%s is one request with one finding', async (_, bytes) => {
    const { baseUrl, receipts, stop } = await listenHere({ suite: 'cbr', role: 'intake' });

    expect(await sendBytes(baseUrl, bytes)).toMatch(/^HTTP\/1.1 400[^]*OperationOutcome/);
    await stop();
    expect(receipts.map((receipt) => idsWith(receipt, 'failed'))).toEqual([['CBR-SEND-IN-01']]);
  });

  test('requests that arrive together are judged apart, and those beyond --count not at all', async () => {
    const { send, stop } = await listenHere({ suite: 'cbr', role: 'intake', count: 2 });
    const forms = [{}, 'questions without a title'];

    const answers = await Promise.all(forms.map((form) => send(posting(cbrDocument('intake', form)))));
    expect(answers.map(({ status }) => status)).toEqual([201, 422]);
    expect((await send(posting(cbrDocument('intake')))).status).toBe(503);
    expect(idsWith(await stop(), 'failed')).toEqual(['CBR-SEND-VRA-P[Questionnaire.title]']);
  });
});

describe('CBR answers', () => {
  const alone = (referral?) => posting(cbrDocument('answers', 'no copy of the questions', referral));

  test('without their questions they are accepted, but prove nothing about their fit', async () => {
    const { send, stop } = await listenHere({ suite: 'cbr', role: 'answers' });
    await send(posting(cbrDocument('intake', {}, 'TEST-OTHER')));
    await send(posting(cbrDocument('answers')));
    expect((await send(alone())).status).toBe(201);

    const results = await stop();
    expect(results.verdict).toBe('incomplete');
    expect(scenario(results, 'CBR-SEND-FIT-01[cbr-answer-required]').message).toContain('--definitions');
  });

  test("a named file gives the questions, and another referral's identifier is then only a warning", async () => {
    const definitions = 'fixtures/cbr/valid/cbr-vragenset.full.json';
    const { send, stop } = await listenHere({ suite: 'cbr', role: 'answers', definitions });
    expect((await send(alone('TEST-OTHER'))).status).toBe(422);

    const failures = (await stop()).scenarios.filter(({ outcome }) => outcome === 'failed');
    expect(failures.map(({ id, level }) => [id, level])).toEqual([
      ['CBR-SEND-ANS-17', 'should'],
      ['CBR-SEND-FIT-01[cbr-answer-required]', 'must'],
    ]);
  });

  test('a warning alone does not get them refused', async () => {
    const definitions = 'fixtures/cbr/valid/cbr-vragenset.minimal.json';
    const { send } = await listenHere({ suite: 'cbr', role: 'answers', definitions });
    expect((await send(alone('TEST-OTHER'))).status).toBe(201);
  });

  test('date offsets follow the injected clock, and a rule that no question tests is not passed', async () => {
    const clock = () => new Date('2099-01-01T12:00:00Z');
    const { send, stop } = await listenHere({ suite: 'cbr', role: 'answers', clock });
    await send(posting(cbrDocument('answers', 'date bounds as offsets from today')));

    const results = await stop();
    expect(idsWith(results, 'failed')).toEqual(['CBR-SEND-FIT-02[cbr-answer-date-offset]']);
    expect(scenario(results, 'CBR-SEND-FIT-01[cbr-answer-length]').outcome).toBe('not-applicable');
  });

  test('a claimed role that sends nothing leaves the verdict incomplete', async () => {
    const { send, stop } = await listenHere({ suite: 'cbr' });
    await send(posting(cbrDocument('answers')));

    const results = await stop();
    expect(results.verdict).toBe('incomplete');
    expect(scenario(results, 'CBR-SEND-IN-01').message).toContain('--role');
  });
});

describe('single sign-on', () => {
  const [own, other] = [0, 1].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }));
  const pem = String(own.publicKey.export({ type: 'spki', format: 'pem' }));
  const jwk = (pair) => pair.publicKey.export({ format: 'jwk' });
  const login = (pair) => ({ path: `/jwt-login/?token=${ssoToken(pair.privateKey)}` });

  test.each([
    ['PKCS #1', own.publicKey.export({ type: 'pkcs1', format: 'pem' })],
    ['PEM as Windows saves it', Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a JWK', JSON.stringify(jwk(own))],
    ['a JWK Set', JSON.stringify({ keys: [jwk(generateKeyPairSync('ed25519')), jwk(own)] })],
  ])('the key may be %s', async (_, content) => {
    const { send } = await listenHere({ suite: 'zorgdomein', role: 'sso', publicKey: saved(content) });
    expect([(await send(login(own))).status, (await send(login(other))).status]).toEqual([200, 403]);
  });

  test('without a key the signature is unproven', async () => {
    const { send, stop } = await listenHere({ suite: 'zorgdomein', role: 'sso' });
    await send(login(own));
    expect(idsWith(await stop(), 'inconclusive')).toEqual(['ZD-SSO-07']);
  });
});

describe('eLab orders', () => {
  test('an order can be read back, and found', async () => {
    const { baseUrl, send, stop } = await listenHere({ suite: 'elab' });
    const created = await send(posting(fixture('elab/valid/lt-serviceRequest.full.json')));
    const read = await send({ path: created.headers.get('location')!.slice(baseUrl.length) });
    const found = await send({ path: '/ServiceRequest?requisition=TEST-ORDER-1' });

    expect([created.status, read.body.requisition.value, found.body.total]).toEqual([201, 'TEST-ORDER-1', 1]);
    expect((await stop()).verdict).toBe('conformant');
  });

  test('XML is judged too', async () => {
    const { send, receipts } = await listenHere({ suite: 'elab' });
    const body = '<Practitioner xmlns="http://hl7.org/fhir"><name><family value="Testas"/></name></Practitioner>';
    const headers = { 'Content-Type': 'application/fhir+xml' };

    expect((await send({ method: 'POST', path: '/Practitioner', headers, body })).status).toBe(422);
    expect(idsWith(receipts[0], 'failed')).toContain('ELAB-SEND-PRA-P[Practitioner.name.given]');
  });

  test('a valid patient without any order is incomplete', async () => {
    const { send, stop } = await listenHere({ suite: 'elab' });
    expect((await send(posting(fixture('elab/valid/lt-patient.full.json')))).status).toBe(201);
    expect((await stop()).verdict).toBe('incomplete');
  });
});

test('with TLS and a client authority, only a sender with a certificate is heard', async () => {
  const issuer = await issueCertificate({ subject: 'CN=Test CA', purpose: 'ca' });
  const server = await issueCertificate({ subject: 'CN=listener', purpose: 'server', issuer });
  const client = await issueCertificate({ subject: 'CN=sender', purpose: 'client', issuer });
  const tls = { tlsCert: saved(server.cert), tlsKey: saved(server.key), tlsClientCa: saved(issuer.cert) };
  const { baseUrl, receipts } = await listenHere({ suite: 'cbr', role: 'intake', ...tls });
  const { path, body, ...request } = posting(cbrDocument('intake'));
  const post = (identity) =>
    new Promise((resolve, reject) => {
      const options = { ...request, ...identity, ca: issuer.cert, agent: false };
      httpsRequest(baseUrl + path, options, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end(body);
    });

  await expect(post({})).rejects.toThrow();
  expect(await post({ cert: client.cert, key: client.key })).toBe(201);
  expect(receipts).toHaveLength(1);
});

test.each([
  [{ role: 'sources' }, 'There is no role "sources"'],
  [{ tlsCert: 'package.json' }, 'both --tls-cert and --tls-key'],
  [{ tlsCert: 'package.json', tlsKey: 'package.json' }, 'both in PEM'],
  [{ publicKey: 'package.json' }, 'holds no public key'],
  [{ publicKey: 'missing.pem' }, 'there is no such file'],
])('%j is a usage error', async (options, message) => {
  await expect(listenHere({ suite: 'zorgdomein', ...options })).rejects.toThrow(message);
});

test('a port in use is a usage error', async () => {
  const { baseUrl } = await listenHere({ suite: 'cbr' });
  await expect(listenHere({ suite: 'cbr', port: Number(new URL(baseUrl).port) })).rejects.toThrow('it is in use');
});

test('a finding names a resource without an id by its place', async () => {
  const { send, stop } = await listenHere({ suite: 'elab' });
  const resource = { ...fixture('elab/valid/lt-serviceRequest.minimal.json'), id: undefined, intent: 'plan' };
  const entry = [{ resource, request: { method: 'POST', url: 'ServiceRequest' } }];
  await send(posting({ resourceType: 'Bundle', type: 'batch', entry }, ''));

  const { message } = scenario(await stop(), 'ELAB-SEND-ORD-P[ServiceRequest.intent]');
  expect(message).toContain('ServiceRequest.intent in Bundle.entry[0]');
});
