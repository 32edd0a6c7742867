import { format } from 'prettier';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { verifyReports } from '../../src/report/integrity/verify.js';
import { formatStatement } from '../../src/report/statement/statement.js';
import { readBaseline } from '../../src/results/read-baseline.js';
import { readResults } from '../../src/results/read-stored.js';
import { resultsSchema } from '../../src/results/schema.js';

// Files as users have them on disk. Never change these: add a folder for a new format.
const format1 = 'test/report/stored/format-1';

test('results of format 1 open, and can be reported', async () => {
  const results = readResults(`${format1}/reports`, resultsSchema);

  expect(results.scenarios.map(({ outcome }) => outcome)).toEqual(['passed', 'failed']);
  expect(formatStatement(results)).toContain('Fixed in release 4.3');
});

test('a signed manifest of format 1 verifies', async () => {
  expect(await verifyReports(`${format1}/reports`)).toMatchObject({ problems: [], signedBy: expect.any(String) });
});

test('a baseline of format 1 opens', async () => {
  expect(readBaseline(`${format1}/baseline.yaml`)).toEqual([
    { id: 'S-02', reason: 'Fixed in release 4.3' },
    { id: 'S-P[Coverage.payor]', reason: 'Ticket: 481' },
  ]);
});

test('the published JSON Schema is current (renew it with vitest -u)', async () => {
  const schema = await format(JSON.stringify(z.toJSONSchema(resultsSchema)), { parser: 'json', printWidth: 120 });

  await expect(schema).toMatchFileSnapshot('../../schemas/results.schema.json');
});
