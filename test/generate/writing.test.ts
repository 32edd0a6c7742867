import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFeatureFile } from '../../dist/src/catalogue/feature-file.js';
import { planScenarios } from '../../dist/src/catalogue/plan.js';
import { ownSuite } from '../../dist/src/run/own-features.js';
import { cli, scratchFolder } from '../support/cli.js';
import { base, capabilities, mood, profile, scale, weight } from './clinic.js';
import { definitionsFolder, generateHere } from './generate-here.js';

const contentOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8').replaceAll('\r', '')]),
  );

function requirementsIn(folder: string) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.feature'));
  return planScenarios(
    ownSuite,
    'R4',
    files.map((name) => join(folder, name)),
  ).map(({ requirement }) => requirement);
}

test('the command writes the bundled example', async () => {
  const out = scratchFolder();
  const { code, stdout } = await cli([
    'generate',
    '--definitions',
    'features/examples/partner-definitions',
    '--out',
    out,
  ]);
  expect(code).toBe(0);
  expect(stdout).toContain(`run --features "${out}" --definitions features/examples/partner-definitions`);
  expect(contentOf(out)).toEqual(contentOf('features/examples/partner-features'));
});

test('ids survive other profiles, also one with the same name', async () => {
  const twin = { ...mood, id: 'weight', url: 'http://example.com/a/weight' };
  const alone = requirementsIn((await generateHere([weight])).features);
  const together = requirementsIn((await generateHere([twin, scale, mood, weight])).features);
  const ids = together.map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(alone.map(({ id }) => id)));
  expect(ids.filter((id) => /[#/]/.test(id))).toEqual([]);
  expect(together.filter(({ source }) => !source)).toEqual([]);
});

test('text from the definitions cannot break out of its place', async () => {
  const { features } = await generateHere([{ ...weight, title: 'A\nScenario: <b>', publisher: '\n@tag\nGiven x' }]);
  const scenarios = readFeatureFile(join(features, 'observation.weight.feature'));
  expect(scenarios.map(({ row }) => row)).toEqual([
    ['Observation.code', 'has code weight of http://example.org/codes'],
    ['Observation.subject', 'is present'],
    ['w-1', 'Above 0 | never "negative"'],
    [],
  ]);
});

test('what cannot become a test is listed', async () => {
  const orphan = profile('orphan', [], { baseDefinition: `${base}/gone` });
  const binding = { strength: 'required', valueSet: 'http://example.org/no-set' };
  const gappy = profile('gappy', [
    { path: 'Observation.method', binding },
    { path: 'Observation.colour', min: 1 },
  ]);
  const { features } = await generateHere([orphan, gappy, capabilities('unheard-of', 'code-value-date')]);
  const listed = contentOf(features)['not-tested.txt'];
  expect(listed).toMatch(/derives from \S+gone, which is not loaded.*\n.*orphan/);
  for (const part of ['no-set', 'colour', 'Observation?unheard-of', 'Observation?code-value-date'])
    expect(listed).toContain(part);
});

test('regenerating replaces and removes only its own, unedited files', async () => {
  const { features } = await generateHere([weight, mood, profile('edited', [])]);
  writeFileSync(join(features, 'mine.feature'), 'Feature: Mine');
  appendFileSync(join(features, 'observation.edited.feature'), '# a note\n');
  const moodFile = join(features, 'observation.mood.feature');
  writeFileSync(moodFile, readFileSync(moodFile, 'utf8').replaceAll('\n', '\r\n'));
  expect((await generateHere([weight], features)).removed).toEqual(['observation.mood.feature']);
  expect(readdirSync(features)).toEqual(expect.arrayContaining(['mine.feature', 'observation.edited.feature']));

  const before = contentOf(features);
  await expect(generateHere([mood, profile('edited', [])], features)).rejects.toThrow(
    /Nothing was written.*observation.edited/,
  );
  expect(contentOf(features)).toEqual(before);
});

test('definitions with nothing to test are a usage error', async () => {
  const definitions = definitionsFolder([{ resourceType: 'ValueSet', url: 'http://example.org/set' }]);
  const { code, stderr } = await cli([
    'generate',
    '--definitions',
    definitions,
    '--fhir-version',
    'R4',
    '--out',
    scratchFolder(),
  ]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: The definitions hold no profile.*\n$/)]);
});
