import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { createValidator } from '../../dist/src/index.js';
import { cli, cliPath } from '../support/cli.js';

test('list shows roles and requirements', async () => {
  const { code, stdout } = await cli(['list', '--suite', 'zorgdomein']);

  expect(code).toBe(0);
  expect(stdout).toMatch(/^ +task-update +ZorgDomein cancels/m);
  expect(stdout).toMatch(/^ +ZD-ENC-05 +must +source +Encounters can be found by several/m);
  expect(stdout).toMatch(/^zorgdomein, with listen: .*^ +ZD-SSO-07 +must +sso +The signature fits/ms);
  expect(stdout).not.toContain('CBR-SEND');
});

test('dataset prints a valid Bundle', async () => {
  const { stdout } = await cli(['dataset', '--suite', 'zorgdomein']);
  const validator = await createValidator({ fhirVersion: 'STU3' });

  expect(JSON.parse(stdout).entry.length).toBeGreaterThan(20);
  expect(validator.validate(stdout).filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('serve prints its base URL, shows its fault, and stops on a signal', async () => {
  const server = spawn(process.execPath, [cliPath, 'serve', '--suite', 'zorgdomein', '--fault', 'no-charset']);
  const [baseUrl] = await once(server.stdout, 'data');

  const response = await fetch(`${String(baseUrl).trim()}/Task/referral`).finally(() => server.kill('SIGTERM'));

  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'application/fhir+json']);
  await once(server, 'exit');
});

test('serve suggests the nearest fault', async () => {
  expect(await cli(['serve', '--fault', 'no-charst'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"no-charset"'),
  });
});

test('a reader that closes the pipe early causes no stack trace', async () => {
  const list = spawn(process.execPath, [cliPath, 'list']);
  let errors = '';
  list.stderr.on('data', (chunk) => (errors += chunk));
  list.stdout.destroy();

  const [code] = await once(list, 'close');

  expect([code, errors]).toEqual([0, '']);
});
