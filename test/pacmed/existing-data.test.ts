import { expect, test } from 'vitest';
import { idsWith, scenario } from '../support/run.js';
import { admission, hospital, hospitalData, now } from './hospital.js';

const known = { historicEncounters: '1, Encounter/2', liveEncounters: '4' };
const historic = { role: 'historic', options: known };

test('sends the printed queries, each page once, with one moment for the whole run', async () => {
  const { run, requests } = await hospital({ pageSize: 3 });
  let ticks = 0;
  const results = await run({ options: known, strict: true, clock: () => new Date(Date.parse(now) + 1000 * ticks++) });

  expect(results.verdict).toBe('conformant');
  const query = 'GET /icu/Encounter?_has:Encounter.location:location.display=ICU';
  const [, moment] = /=le([^&]+)/.exec(requests.join())!;
  expect(moment).toMatch(/^2024-10-27T01:1\d:\d\dZ$/);
  expect(requests.filter((request) => !request.includes('page='))).toEqual([
    query,
    `${query}&_has:Encounter.location:period.start=le${moment}&_has:Encounter.location:period.end=ge${moment}`,
  ]);
  expect(requests).toHaveLength(3);
});

test('without known ids, that none is missing stays unproven; the specialty is never passed unseen', async () => {
  const results = await (await hospital()).run();

  expect(results.verdict).toBe('incomplete');
  expect(idsWith(results, 'inconclusive')).toEqual(['PAC-HIS-09', 'PAC-LIV-09']);
  expect(scenario(results, 'PAC-LIV-09').message).toContain('--option liveEncounters=');
  expect(scenario(results, 'PAC-HIS-12')).toMatchObject({
    outcome: 'not-applicable',
    message: expect.stringMatching(/^Not checked/),
  });
});

test('an empty cohort passes no rule about encounters', async () => {
  const results = await (await hospital({ encounters: hospitalData('IC Noord') })).run({ role: 'historic' });

  expect(idsWith(results, 'passed')).toEqual(['PAC-HIS-01', 'PAC-HIS-02', 'PAC-HIS-03', 'PAC-HIS-04']);
  expect(scenario(results, 'PAC-HIS-08').message).toContain('--option icuLabel=');
});

test("the ICU's name and the specialties are the user's to give", async () => {
  const { run } = await hospital({ encounters: hospitalData('IC Noord & Zuid') });
  const results = await run({ options: { ...known, icuLabel: 'IC Noord & Zuid', specialties: 'Neurology' } });

  expect(results.verdict).toBe('conformant');
  expect(idsWith(results, 'failed')).toEqual(['PAC-HIS-12', 'PAC-LIV-12']);
});

test('encounters without a transfer or an end do not prove the rules about those', async () => {
  const { run } = await hospital({ encounters: [admission('4', '2024-10-21T08:00:00Z', 'ICU')] });
  const results = await run();

  for (const row of ['T[pacmed-location-gap]', 'F[pacmed-finished-end]']) {
    expect(scenario(results, `PAC-HIS-${row}`).outcome).toBe('inconclusive');
    expect(scenario(results, `PAC-LIV-${row}`).outcome).toBe('not-applicable');
  }
});

test.each([
  ['PAC-HIS-T[pacmed-location-gap]', (one) => (one.location[0].period.end = '2022-03-02T08:00:00+01:00')],
  ['PAC-HIS-P[Encounter.location.location.display]', (one) => (one.location[1].location = { reference: 'Location/1' })],
  ['PAC-HIS-P[Encounter.subject]', (one) => (one.subject.reference = 'Group/1')],
  ['PAC-HIS-08', (one) => (one.location[1].location.display = 'PICU')],
  ['PAC-HIS-11', (one) => (one.location[0].location.display = 'OR-4')],
  ['PAC-HIS-13', (one) => (one.subject.display = 'A. Testpatient')],
])('one defect on the last page fails %s alone', async (id, spoil) => {
  const spoilt = { ...hospitalData()[0], id: 'last' };
  spoil(spoilt);
  const encounters = [...hospitalData().slice(0, 2), spoilt];
  const results = await (await hospital({ encounters, select: () => true })).run(historic);

  expect(idsWith(results, 'failed')).toEqual([id]);
  expect(scenario(results, id).message).toContain('Encounter/last');
  expect(scenario(results, id).message).not.toContain('Testpatient');
});

test('tells how far the read is after each page', async () => {
  const activities: string[] = [];
  await (
    await hospital()
  ).run({ tags: '@PAC-HIS-01', onProgress: ({ activity }) => activity && activities.push(activity) });

  expect(activities).toEqual(['historic cohort, 2 read', 'historic cohort, 4 read']);
});

test('a broken timeline shows its times', async () => {
  const [encounter] = hospitalData();
  encounter.location[0].period.end = '2022-03-02T07:59:00Z';
  const results = await (await hospital({ encounters: [encounter] })).run({ tags: '@PAC-HIS-T' });

  expect(scenario(results, 'PAC-HIS-T[pacmed-location-gap]').finding).toMatchObject({
    expected: expect.stringContaining('with no gap'),
    actual: expect.stringContaining('to 2022-03-02T07:59:00Z, "ICU" from 2022-03-02T08:00:00Z'),
  });
});

test('a page that fails is one failure, and nothing passes on the pages before it', async () => {
  const edit = (bundle, page) => page === 1 && (bundle.resourceType = 'OperationOutcome');
  const results = await (await hospital({ edit })).run(historic);

  expect(idsWith(results, 'failed')).toEqual(['PAC-HIS-01']);
  expect(idsWith(results, 'passed')).toEqual([]);
});

test('many findings are capped, and the rest is counted', async () => {
  const encounters = Array.from({ length: 300 }, (_, index) => ({
    ...admission(`${index}`, '2022-04-01T08:00:00Z', 'Cardiology', '2022-04-02T08:00:00Z'),
    hospitalization: undefined,
  }));
  const { run } = await hospital({ encounters, pageSize: 100, select: () => true });
  const results = await run(historic);

  for (const id of ['PAC-HIS-08', 'PAC-HIS-P[Encounter.hospitalization]']) {
    expect(scenario(results, id).finding.details).toHaveLength(4);
    expect(scenario(results, id).message).toContain('and 295 more');
  }
});

test.each([
  ['is wrong on every page', [201, 201], 'failed'],
  ['counts what is left', [200, 100], 'failed'],
  ['moves a little while the cohort is read', [199, 200], 'inconclusive'],
])('a total that %s', async (_, totals, outcome) => {
  const encounters = Array.from({ length: 200 }, (_, index) => ({ ...hospitalData()[0], id: `${index}` }));
  const edit = (bundle, page) => Object.assign(bundle, { type: 'searchset', total: totals[page] });
  const results = await (await hospital({ encounters, pageSize: 100, edit })).run({ tags: '@PAC-HIS-05' });

  expect(scenario(results, 'PAC-HIS-05').outcome).toBe(outcome);
});

test('a server of another FHIR version gives one message', async () => {
  const metadata = { resourceType: 'CapabilityStatement', fhirVersion: '3.0.2' };
  const edit = (bundle) => bundle.entry.forEach(({ resource }) => (resource.reason = [{ text: 'Sepsis' }]));
  const results = await (await hospital({ metadata, edit })).run();

  expect(results.verdict).toBe('error');
  expect(results.suites[0].setupProblem).toContain('speaks FHIR STU3');
});
