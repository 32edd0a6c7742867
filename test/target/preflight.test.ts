import { expect, test } from 'vitest';
import { diagnoseFailure } from '../../src/target/diagnose.js';
import { defaultLimits } from '../../src/target/settings.js';
import { TransportFailure } from '../../src/target/transport.js';
import { serveOnLoopback } from '../support/http-server.js';
import { runHere } from '../support/run.js';
import { keyPaths, keys, serveSecurely } from '../support/secure-server.js';
import { facade } from '../zorgdomein/facade.js';
import { readAt } from './facade-run.js';

const answering = (status, body = '', headers = {}) =>
  serveOnLoopback((_request, response) => response.writeHead(status, headers).end(body));
const mutual = { requestCert: true, rejectUnauthorized: true };

test.each([
  ['ENOTFOUND', /^DNS problem: the name xis.example was not found/],
  ['EAI_AGAIN', /^DNS problem/],
  ['EHOSTUNREACH', /^Connection problem.*firewall/],
  ['CERT_HAS_EXPIRED', /^TLS problem.*has expired/],
])('%s is told apart', (code, problem) => {
  const settings = { baseUrl: 'https://xis.example/fhir', writes: false, limits: defaultLimits };

  expect(diagnoseFailure(new TransportFailure('it failed', false, code), settings.baseUrl, settings)).toMatch(problem);
});

test.each<[string, () => Promise<string>, RegExp]>([
  [
    'TLS on a plain port',
    async () => (await answering(200)).replace('http', 'https'),
    /^TLS problem.*does not speak TLS/,
  ],
  ['plain http on a TLS port', async () => (await serveSecurely(facade())).replace('https', 'http'), /use https:\/\//],
  ['a missing client certificate', () => serveSecurely(facade(), mutual), /^TLS problem.*--client-cert/],
  [
    'a missing certificate on TLS 1.2',
    () => serveSecurely(facade(), { ...mutual, maxVersion: 'TLSv1.2' }),
    /^TLS problem.*--client-cert/,
  ],
  [
    "nginx's refusal",
    () => answering(400, '<html>No required SSL certificate was sent'),
    /^TLS problem.*--client-cert/,
  ],
  ['missing credentials', () => answering(401), /^Authentication problem.*--token/],
  ['a login page', () => answering(200, '<!doctype html><h1>Log in'), /^Wrong base URL.*HTML page/],
  ['a path that leads nowhere', () => answering(404, '<html>Not found'), /^Wrong base URL.*404/],
  ['a silent server', () => serveOnLoopback(() => undefined), /^Connection problem.*no complete answer/],
])('%s is one message with its remedy', async (name, start, problem) => {
  const results = await readAt(await start(), { ca: keyPaths().ca, timeout: name === 'a silent server' ? 0.2 : 30 });

  expect(results.suites[0].setupProblem).toMatch(problem);
  expect(results.scenarios.map(({ outcome }) => outcome)).toEqual(['error', 'error']);
});

test('an untrusted server certificate', async () => {
  expect((await readAt(await serveSecurely(facade()))).suites[0].setupProblem).toMatch(
    /^TLS problem.*not trusted.*--ca/,
  );
});

test('a refused client certificate', async () => {
  const { ca, clientCert, clientKey } = keyPaths();
  const origin = await serveSecurely(facade(), { ...mutual, ca: keys.serverCert });

  expect((await readAt(origin, { ca, clientCert, clientKey })).suites[0].setupProblem).toMatch(
    /refuses the client certificate/,
  );
});

test('a receiver at the wrong path neither fails nor passes its refusals', async () => {
  const results = await runHere({ suite: 'zorgdomein', baseUrl: await answering(404), role: 'receiver', writes: true });

  expect(results.suites[0].setupProblem).toMatch(/^Wrong base URL: every request/);
  expect(results.verdict).toBe('error');
});
