import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { readProxySettings } from '../../src/target/wire/proxy.js';
import { keyPaths, serveSecurely } from '../support/secure-server.js';
import { facade } from '../zorgdomein/facade.js';
import { readAt } from './facade-run.js';

afterEach(() => vi.unstubAllEnvs());

async function useProxy(status: number | 'stall' = 200) {
  const tunnels: any[] = [];
  const proxy = createServer().on('connect', (request, client) => {
    tunnels.push(request);
    client.on('error', () => undefined);
    onTestFinished(() => void client.destroy());
    if (status === 'stall') return;
    client.write(`HTTP/1.1 ${status} Whatever\r\n\r\n`);
    if (status !== 200) return void client.end();
    client.pipe(connect(Number(request.url!.split(':')[1]), '127.0.0.1').on('error', () => undefined)).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  for (const name of ['https_proxy', 'no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  vi.stubEnv('HTTPS_PROXY', `http://me:proxy%20pass@127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  return tunnels;
}

test('mutual TLS goes through a CONNECT tunnel, which sees no token', async () => {
  const tunnels = await useProxy();
  const requests: any[] = [];
  const origin = await serveSecurely(facade({ requests }), { requestCert: true, rejectUnauthorized: true });
  const { ca, clientCert, clientKey } = keyPaths();

  const results = await readAt(origin, { ca, clientCert, clientKey, token: 'for-the-target' });

  expect(results.verdict).toBe('conformant');
  expect(tunnels[0].url).toBe(new URL(origin).host);
  expect(tunnels[0].headers['proxy-authorization']).toBe(`Basic ${btoa('me:proxy pass')}`);
  expect(tunnels[0].headers.authorization).toBeUndefined();
  expect(requests[0].headers['proxy-authorization']).toBeUndefined();
});

test("the server's certificate is checked through a tunnel too", async () => {
  await useProxy();

  expect((await readAt(await serveSecurely(facade()))).suites[0].setupProblem).toMatch(/is not trusted/);
});

test.each([
  [403, /Proxy problem.*refused the tunnel with HTTP 403/],
  ['stall' as const, /no complete answer within/],
])("a proxy's %s is not taken for the target's answer", async (status, problem) => {
  await useProxy(status);

  const results = await readAt(await serveSecurely(facade()), { timeout: status === 'stall' ? 0.3 : 30 });

  expect(results.suites[0].setupProblem).toMatch(problem);
  expect(JSON.stringify(results)).not.toMatch(/proxy(%20| )pass/);
});

test('NO_PROXY goes round it', async () => {
  const tunnels = await useProxy();
  vi.stubEnv('NO_PROXY', 'example.org, 127.0.0.1');

  expect((await readAt(await serveSecurely(facade()), { ca: keyPaths().ca })).verdict).toBe('conformant');
  expect(tunnels).toEqual([]);
});

test.each([
  ['xis.example', 'https://api.xis.example', false],
  ['.xis.example', 'https://xis.example', false],
  ['xis.example', 'https://notxis.example', true],
  ['xis.example:8443', 'https://xis.example', true],
  ['xis.example:443', 'https://xis.example', false],
  ['192.0.2.0/24', 'https://192.0.2.7', false],
  ['::1', 'https://[::1]:8443', false],
  ['*', 'https://xis.example', false],
  ['', 'http://xis.example', false],
])('with NO_PROXY=%s, %s is proxied: %s', (NO_PROXY, url, isProxied) => {
  expect(readProxySettings({ HTTPS_PROXY: 'proxy.example:3128', NO_PROXY })!.proxyFor(new URL(url)) !== undefined).toBe(
    isProxied,
  );
});
