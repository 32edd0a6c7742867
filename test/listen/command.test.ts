import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';
import { idsWith } from '../support/run.js';
import { cbrDocument, listenCommand, posting, send, ssoToken } from './sender.js';

function everythingIn(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((file) => readFileSync(join(file.parentPath, file.name), 'utf8')).join('\n');
}

test('an intake and its answers are conformant after --count, and /metadata is not counted', async () => {
  const { baseUrl, ended } = await listenCommand(['--suite', 'cbr', '--count', '2']);
  expect(baseUrl).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/fhir$/);

  expect((await send(baseUrl, { path: '/metadata' })).body.fhirVersion).toMatch(/^3\.0/);
  const { status, headers } = await send(baseUrl, posting(cbrDocument('intake')));
  expect([status, headers.get('content-type')]).toEqual([201, 'application/fhir+json;charset=utf-8']);
  expect(headers.get('location')).toContain(`${baseUrl}/Bundle/`);
  expect((await send(baseUrl, posting(cbrDocument('answers', 'no copy of the questions')))).status).toBe(201);

  const { code, results } = await ended;
  expect([code, results.verdict, results.exchanges.length]).toEqual([0, 'conformant', 3]);
});

test('a finding is printed on arrival, Ctrl-C writes the reports, and patient data stays out of both', async () => {
  const { baseUrl, child, out, printed, ended } = await listenCommand(['--suite', 'cbr', '--role', 'answers']);
  const document = cbrDocument('answers', 'an option that is not offered');
  const text = JSON.stringify(document).replace('Soms', 'Elke nacht wakker').replace('Testpersoon', 'Geheimnaam');

  const refusal = await send(baseUrl, { ...posting(document), body: text });
  expect([refusal.status, refusal.body.resourceType]).toEqual([422, 'OperationOutcome']);
  await printed('FAILED CBR-SEND-FIT-01');
  await send(baseUrl, { ...posting(document), body: text.slice(0, text.indexOf('Geheimnaam') + 11) });
  child.kill('SIGINT');

  const { code, output, results } = await ended;
  expect(code).toBe(1);
  expect(idsWith(results, 'failed')).toEqual(['CBR-SEND-ANS-07', 'CBR-SEND-FIT-01[cbr-answer-option]']);
  expect(output + everythingIn(out)).not.toMatch(/Geheimnaam|Elke nacht|Bearer selftest/);
});

test('a token and its claims are in no output, even with --keep-patient-data', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const keyFile = join(scratchFolder(), 'xis key.pem');
  writeFileSync(keyFile, publicKey.export({ type: 'spki', format: 'pem' }));
  const flags = ['--role', 'sso', '--public-key', keyFile, '--count', '1', '--keep-patient-data'];
  const { baseUrl, out, ended } = await listenCommand(['--suite', 'zorgdomein', ...flags]);
  const token = ssoToken(privateKey, { context: { 'patient-id': 'patient-5150' } });

  expect((await send(baseUrl, { path: `/jwt-login/?token=${token}` })).status).toBe(200);

  const { code, output } = await ended;
  expect(code).toBe(0);
  for (const secret of [...token.split('.').slice(1), 'patient-5150']) {
    expect(output + everythingIn(out)).not.toContain(secret);
  }
});

test('no traffic within the time limit is incomplete', async () => {
  const { code, results } = await (await listenCommand(['--suite', 'elab', '--timeout', '0.1'])).ended;
  expect([code, results.verdict, idsWith(results, 'passed')]).toEqual([3, 'incomplete', []]);
});

test('a suite without sender rules is a usage error', async () => {
  const { code, stderr } = await cli(['listen', '--suite', 'ncare', '--out', scratchFolder()]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('has no rules for senders')]);
});
