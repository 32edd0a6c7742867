import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';

const questions = 'fixtures/cbr/valid/cbr-vragenset.full.json';

function savedAnswers(number = 'TEST-2024-0001') {
  const response = JSON.parse(readFileSync('fixtures/cbr/valid/cbr-antwoordenset.full.json', 'utf8'));
  response.identifier.value = number;
  response.item[1].answer[0].valueInteger = 100;
  const file = join(scratchFolder(), 'answers.json');
  writeFileSync(file, JSON.stringify(response, null, 2));
  return file;
}

test.each([
  ['among the files', [questions]],
  ['given with --definitions', ['--definitions', questions]],
])('validate compares answers with questions that are %s', async (_, args) => {
  const { code, stdout } = await cli(['validate', savedAnswers(), ...args]);
  expect(stdout).toContain('above its maximum of 99');
  expect(code).toBe(1);
});

test('the only questions in --definitions are used for any referral, with a warning', async () => {
  const { stdout } = await cli(['validate', savedAnswers('TEST-2'), '--definitions', questions, '--format', 'json']);
  expect(JSON.parse(stdout).files[0].issues.map(({ severity, invariant }) => [severity, invariant])).toEqual([
    ['warning', 'cbr-one-identifier'],
    ['error', 'cbr-answer-bounds'],
  ]);
});

test('without the questions, validate says that the answers were not compared', async () => {
  const { code, stdout } = await cli(['validate', savedAnswers()]);
  expect(stdout).toContain('not compared with their questions');
  expect(code).toBe(0);
});
