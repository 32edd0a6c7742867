import { generateKeyPairSync } from 'node:crypto';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { packageVersion } from '../../src/platform/package-files.js';
import { hashInputs } from '../../src/report/integrity/inputs.js';
import { verifyReports } from '../../src/report/integrity/verify.js';
import { cli, scratchFolder } from '../support/cli.js';
import { everyOutcome, publish, resultsWith } from './sample-results.js';

afterEach(() => vi.unstubAllEnvs());

const results = resultsWith(everyOutcome);

function keyPair(type: any = 'ed25519', options = {}, encryption = {}) {
  const { privateKey, publicKey } = generateKeyPairSync(type, options as any);
  const [signingKey, publicFile] = ['key.pem', 'public.pem'].map((name) => join(scratchFolder(), name));
  writeFileSync(signingKey, privateKey.export({ type: 'pkcs8', format: 'pem', ...encryption }));
  writeFileSync(publicFile, publicKey.export({ type: 'spki', format: 'pem' }));
  return { signingKey, publicFile, publicKey };
}

async function problemsIn(out: string, key?) {
  return (await verifyReports(out, key)).problems.map(({ kind, subject }) => `${kind} ${subject}`);
}

test('a run replaces its own outputs and touches nothing else', async () => {
  const out = scratchFolder();
  for (const folder of ['allure-report', 'allure-results', 'mine']) mkdirSync(join(out, folder));
  const before = [
    '.gitkeep',
    'mine/notes.txt',
    'statement.html',
    'manifest.sig',
    'allure-report/index.html',
    'allure-results/old-result.json',
  ];
  for (const name of before) writeFileSync(join(out, name), 'before');

  const { read } = await publish(results, { out });

  expect(readdirSync(out).sort().join(' ')).toBe(
    '.gitkeep allure-results junit.xml manifest.json mine results.json traffic.har',
  );
  expect(readdirSync(join(out, 'allure-results'))).not.toContain('old-result.json');
  expect(read('mine/notes.txt')).toBe('before');
  expect(read('manifest.json')).not.toContain('mine');
  expect(await verifyReports(out)).toMatchObject({ problems: [], uncovered: ['.gitkeep', 'mine'] });
});

test('verify exits 0, and then 1 with each changed, missing and added file', async () => {
  const { out } = await publish(results);
  expect(await cli(['verify', out])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Verified.*not signed/s),
  });

  appendFileSync(join(out, 'results.json'), ' ');
  rmSync(join(out, 'junit.xml'));
  for (const name of ['statement.html', 'manifest.sig', 'allure-results/extra.json'])
    writeFileSync(join(out, name), '');
  const { code, stdout } = await cli(['verify', out]);

  expect(code).toBe(1);
  expect(stdout.replace(/ +/g, ' ').split('\n')).toEqual([
    'Not verified: 5 problems.',
    ' added: allure-results/extra.json',
    ' missing: junit.xml',
    ' added: manifest.sig',
    ' changed: results.json',
    ' added: statement.html',
    '',
  ]);
});

test.each([
  ['', /it is empty/],
  ['{"formatVersion": 1', /not valid JSON/],
  ['{"formatVersion": 2}', /newer xis-conformance/],
])('a manifest of %j is an error', async (content, message) => {
  const { out } = await publish(results);
  writeFileSync(join(out, 'manifest.json'), content);

  await expect(verifyReports(out)).rejects.toThrow(message);
});

test('a bundled feature that was not the installed one is named, and own files go by name alone', async () => {
  const own = join(scratchFolder(), 'mine.feature');
  writeFileSync(own, 'Feature: Mine');
  const inputs = hashInputs([{ featureFiles: [own], stepFiles: [], definitions: [] }]);

  const { out } = await publish({
    ...results,
    harnessVersion: packageVersion(),
    inputs: { ...inputs, 'features/zorgdomein/02-answers.feature': '0'.repeat(64) },
  });

  expect(Object.keys(inputs).filter((name) => !name.startsWith('profiles/'))).toEqual(['own/mine.feature']);
  expect(await problemsIn(out)).toEqual([expect.stringMatching(/^differs features\/zorgdomein\/02-answers/)]);
});

describe('a signature', () => {
  test.each([
    ['ed25519', {}],
    ['ec', { namedCurve: 'P-256' }],
    ['rsa', { modulusLength: 2048 }],
  ])('by an %s key holds for that key alone', async (type, options) => {
    const { signingKey, publicKey } = keyPair(type, options);

    const { out, read } = await publish(results, { signingKey });

    expect(await problemsIn(out, publicKey)).toEqual([]);
    expect(await problemsIn(out, keyPair().publicKey)).toEqual([expect.stringContaining('another key')]);
    expect(read('manifest.json')).not.toContain('PRIVATE');
  });

  test('shows a rewritten manifest, and cannot be stripped', async () => {
    const { signingKey, publicKey, publicFile } = keyPair();
    const { out, read } = await publish(results, { signingKey });
    expect(await cli(['verify', out, '--public-key', publicFile])).toMatchObject({ code: 0 });

    writeFileSync(join(out, 'manifest.json'), read('manifest.json').replace('2026', '2027'));
    expect(await problemsIn(out, publicKey)).toEqual([expect.stringContaining('changed after signing')]);
    rmSync(join(out, 'manifest.sig'));
    expect(await problemsIn(out)).toEqual(['missing manifest.sig']);
    await publish(results, { out });
    expect(await problemsIn(out, publicKey)).toEqual([expect.stringContaining('is not signed')]);
  });

  test('may come from an encrypted key in the environment', async () => {
    const { signingKey, publicKey } = keyPair('ed25519', {}, { cipher: 'aes-256-cbc', passphrase: 'sesame' });
    vi.stubEnv('XIS_SIGNING_KEY', readFileSync(signingKey, 'utf8'));
    await expect(publish(results)).rejects.toThrow(/^The signing key is encrypted/);

    vi.stubEnv('XIS_SIGNING_KEY_PASSPHRASE', 'sesame');

    expect(await problemsIn((await publish(results)).out, publicKey)).toEqual([]);
  });

  test('needs a private key that can sign, and a bad one is never echoed', async () => {
    const { publicFile, signingKey } = keyPair();
    const bare = readFileSync(signingKey, 'utf8').split('\n')[1];

    await expect(publish(results, { signingKey: publicFile })).rejects.toThrow(/is a public key/);
    await expect(publish(results, { signingKey: keyPair('x25519').signingKey })).rejects.toThrow(/of type x25519/);
    await expect(publish(results, { signingKey: bare })).rejects.toThrow(/^The signing key is neither PEM text nor/);
  });
});
