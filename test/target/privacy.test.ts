import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliRun, scratchFolder } from '../support/cli.js';
import { serveOnLoopback } from '../support/http-server.js';
import { idsWith, scenario } from '../support/run.js';
import { keyPaths } from '../support/secure-server.js';
import { basePath, runAt } from './facade-run.js';
import { details, leaksIn, leakyFacade, secrets } from './planted-data.js';

const everything = { ...secrets, ...details };
const env = { XIS_TOKEN: secrets.token, API_KEY: secrets.apiKey, PATH_KEY: secrets.pathKey };
const hasJava = spawnSync('java', ['-version']).status === 0;

async function leakyConfig() {
  const config = join(scratchFolder(), 'config.json');
  const baseUrl = `${await serveOnLoopback(leakyFacade())}/\${PATH_KEY}${basePath}`;
  const headers = { 'X-Gateway': '${API_KEY}' };
  writeFileSync(config, JSON.stringify({ suite: 'zorgdomein', baseUrl, task: 7, writes: true, rate: 9999, headers }));
  return config;
}

/** A file's text, with whatever it embeds in base64. */
function contentOf(file: string) {
  const text = readFileSync(file, 'utf8');
  const embedded = text.split(/[^A-Za-z\d+/]+/).filter((run) => run.length >= 40);
  return [text, ...embedded.map((run) => Buffer.from(run, 'base64').toString())].join('\n');
}

test('nothing that was planted is on the console or in any file, and the findings can still be located', async () => {
  const { stdout, stderr, out, results } = await cliRun(['--config', await leakyConfig()], { env });

  expect(leaksIn(stdout + stderr, everything)).toEqual([]);
  const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  for (const file of files)
    expect([file.name, leaksIn(contentOf(join(file.parentPath, file.name)), everything)]).toEqual([file.name, []]);

  expect(scenario(results, 'ZD-ENC-B').message).toMatch(/Encounter.status in Encounter\/101: "\[masked\]" is not/);
  expect(JSON.stringify(results.exchanges)).toContain('\\"start\\":\\"2023-01-10T09:00:00+01:00\\"');
  const page = join(out, 'allure-report', 'index.html');
  expect(existsSync(page)).toBe(hasJava);
  // The search above did see inside the page.
  if (hasJava) expect(contentOf(page)).toContain('Encounter.status in Encounter/101');
});

test('--keep-patient-data shows the patient but no secret, and changes no outcome', async () => {
  const origin = await serveOnLoopback(leakyFacade());
  const options = {
    token: secrets.token,
    headers: { 'X-Gateway': secrets.apiKey },
    role: 'source,receiver',
    writes: true,
  };

  const [masked, kept] = [await runAt(origin, options), await runAt(origin, { ...options, keepPatientData: true })];

  expect(leaksIn(JSON.stringify(kept), details)).toEqual(Object.keys(details));
  expect(leaksIn(JSON.stringify(kept), secrets)).toEqual([]);
  for (const outcome of ['passed', 'failed']) expect(idsWith(masked, outcome)).toEqual(idsWith(kept, outcome));
});

test('a JWT that the server echoes is redacted', async () => {
  const leaky = leakyFacade();
  const signatures: string[] = [];
  const origin = await serveOnLoopback((request, response) => {
    signatures.push(request.headers.authorization!.split('.')[2]);
    leaky(request, response);
  });

  const text = JSON.stringify(await runAt(origin, { jwt: { key: keyPaths().jwtKey }, keepPatientData: true }));

  expect(signatures.flatMap((signature) => leaksIn(text, { signature }))).toEqual([]);
  expect(text).not.toContain('eyJhbGci');
});

test('plain cucumber-js prints nothing that was planted', async () => {
  const cucumber = join('node_modules', '@cucumber', 'cucumber', 'bin', 'cucumber.js');
  const messages = join(scratchFolder(), 'messages.ndjson');
  const parameters = JSON.stringify({ config: await leakyConfig() });
  const args = [cucumber, '-p', 'zorgdomein', '--world-parameters', parameters, '--format', `"message":"${messages}"`];

  const output = await new Promise<string>((done) =>
    execFile(
      process.execPath,
      args,
      { env: { ...process.env, ...env }, maxBuffer: 1 << 28 },
      (_error, stdout, stderr) => done(stdout + stderr),
    ),
  );

  expect(output).toContain('Encounter.status in Encounter/101');
  expect(leaksIn(output + readFileSync(messages, 'utf8'), everything)).toEqual([]);
});
