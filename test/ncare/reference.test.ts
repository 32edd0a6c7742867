import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createValidator } from '../../dist/src/index.js';
import { buildDataset } from '../../dist/src/suites/ncare/dataset.js';
import { referenceServer } from '../support/run.js';

const validator = await createValidator({ fhirVersion: 'STU3' });
const findings = (resource, profile?) =>
  validator.validate(resource, { profile }).filter(({ severity }) => severity === 'error');

test('the data set, and an encounter with every ignored property, are valid', () => {
  const dataset = buildDataset({ runId: '1', now: new Date() });
  const ignored = JSON.parse(readFileSync('fixtures/ncare/ignored-properties.json', 'utf8'));

  expect(Object.keys(ignored)).toHaveLength(13);
  for (const resource of [...dataset, { ...dataset.at(-1)!, ...ignored }]) {
    expect(findings(resource, resource.resourceType === 'Encounter' ? 'zib-Encounter' : undefined)).toEqual([]);
  }
});

test("the CapabilityStatement is valid, and declares only what NCare's table supports", async () => {
  const { baseUrl } = await referenceServer({ suite: 'ncare' });

  const statement: any = await (await fetch(`${baseUrl}/metadata`)).json();

  expect(findings(statement)).toEqual([]);
  const encounter = statement.rest[0].resource.find(({ type }) => type === 'Encounter');
  expect(encounter.interaction.map(({ code }) => code)).toEqual(['read', 'update', 'patch', 'create', 'search-type']);
  expect(encounter).toMatchObject({
    conditionalCreate: true,
    conditionalUpdate: true,
    conditionalDelete: 'not-supported',
  });
  expect(statement.rest[0].interaction).toEqual([{ code: 'batch' }]);
});

test('a location that is dated before the current one does not make that one end before it starts', async () => {
  const { baseUrl } = await referenceServer({ suite: 'ncare' });
  const location = [{ location: { reference: 'Location/ward-b' }, period: { start: '2001-01-01' } }];
  const body = JSON.stringify({ resourceType: 'Encounter', subject: { reference: 'Patient/neighbour' }, location });

  await fetch(`${baseUrl}/Encounter`, { method: 'POST', headers: { 'Content-Type': 'application/fhir+json' }, body });

  const ended: any = await (await fetch(`${baseUrl}/Encounter/next-door`)).json();
  expect(ended).toMatchObject({ status: 'finished', period: { end: ended.period.start } });
});
