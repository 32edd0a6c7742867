import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';
import { referenceServer } from '../support/run.js';

const commands = [...readFileSync('README.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)]
  .flatMap(([, block]) => block.trim().split('\n'))
  .map((line) => line.replace(/\s+#.*/, ''));

test("CI runs the README's npm commands, which cannot run inside a test", () => {
  const ci = readFileSync('.ci/run', 'utf8');
  const npmCommands = commands.filter((line) => !line.startsWith('npx ')).flatMap((line) => line.split(' && '));

  expect(npmCommands).toEqual(['npm ci', 'npm start', 'npm ci', 'npm test']);
  for (const command of npmCommands) expect(ci).toMatch(new RegExp(`^${command}\\b`, 'm'));
});

test("the README's other commands succeed, in their order", async () => {
  const { baseUrl } = await referenceServer({ suite: 'zorgdomein' });
  const placeholders = { 'https://xis.example/fhir': baseUrl, '123': 'referral' };
  const cwd = scratchFolder();
  for (const folder of ['fixtures', 'features']) cpSync(folder, join(cwd, folder), { recursive: true });
  const own = commands.filter((line) => line.startsWith('npx xis-conformance '));
  expect(own.length).toBeGreaterThan(3);

  for (const line of own) {
    const args = line.split(/ +/).map((word) => placeholders[word] ?? word);
    const { code, stdout, stderr } = await cli(args.slice(2), { cwd });
    expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
  }
});

test('every command has --help with an example', async () => {
  const names = [...(await cli(['--help'])).stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(['run', 'validate', 'merge']));

  for (const name of names.filter((name) => name !== 'help')) {
    expect((await cli([name, '--help'])).stdout).toMatch(new RegExp(`Examples?:\\n.*xis-conformance ${name}`));
  }
});

test('every link in the manual leads somewhere', () => {
  const pages = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  const dead = ['README.md', ...pages.map((name) => join('docs', name))].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const file = path ? join(dirname(page), path) : page;
        return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );

  expect(dead).toEqual([]);
});
