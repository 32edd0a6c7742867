import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { preparePublication } from '../../src/run/publish.js';
import { scratchFolder } from '../support/cli.js';

const startedAt = '2026-03-01T09:30:00.000Z';

/** Markup, quotes, shell syntax and control characters, as a target might send them. */
export const awkwardText =
  '</pre></script><img src="/x" onerror="window.ran=1"><script>window.ran=1</script> ]]> &amp; \'$(echo ran)\' `x` ``` [a](b) \u001b[31m\u0000\u202e\uffff';

export function scenarioWith(id: string, outcome: string, more = {}) {
  const finding = outcome === 'passed' ? undefined : { summary: `${id} is ${outcome}.`, exchangeId: 'e-1' };
  return {
    id,
    suite: 'sample',
    fhirVersion: 'R4',
    requirement: id.replace(/[[@#].*/, ''),
    level: 'must',
    feature: 'Reading',
    name: `The rule of ${id}`,
    rulings: [],
    outcome,
    message: finding?.summary ?? '',
    finding,
    startedAt,
    durationMs: 5,
    steps: [{ text: 'Then it holds', outcome, durationMs: 5, exchangeIds: ['e-1'] }],
    ...more,
  };
}

export const sampleSuite = {
  name: 'sample',
  title: 'Sample',
  fhirVersion: 'R4',
  baseUrl: 'https://xis.example/fhir',
  reference: false,
  roles: ['source'],
  dataMode: 'existing',
  writes: false,
  notices: [],
  coverage: [],
};

export const sampleExchange = {
  id: 'e-1',
  startedAt,
  durationMs: 3,
  request: {
    method: 'GET',
    url: 'https://xis.example/fhir/Patient?a=1',
    headers: { Authorization: 'Bearer [redacted]' },
  },
  response: { status: 200, headers: { 'content-type': 'application/fhir+json' }, body: '{"resourceType":"Bundle"}' },
};

export function resultsWith(scenarios, more = {}): any {
  return {
    formatVersion: 1,
    partial: false,
    interrupted: false,
    strict: false,
    harnessVersion: '0.0.1',
    startedAt,
    finishedAt: startedAt,
    suites: [sampleSuite],
    scenarios,
    exchanges: [sampleExchange],
    ...more,
  };
}

export const everyOutcome = [
  scenarioWith('S-01', 'passed'),
  scenarioWith('S-02', 'failed', { fix: 'Mend it.', source: 'Sample, "Reading"', rulings: ['Read strictly.'] }),
  scenarioWith('S-03', 'failed', { level: 'should' }),
  scenarioWith('S-04', 'inconclusive'),
  scenarioWith('S-05', 'not-applicable'),
  scenarioWith('S-06', 'error'),
];

/** Writes the reports of made-up results, as the end of a run does. */
export async function publish(results, options: any = {}) {
  const out = options.out ?? scratchFolder();
  const outcome = await (await preparePublication({ html: false, ...options, out }))(results);
  return { ...outcome, out, read: (name: string) => readFileSync(join(out, name), 'utf8') };
}

export function allureResultsIn(out: string) {
  const folder = join(out, 'allure-results');
  const names = readdirSync(folder).filter((name) => name.endsWith('-result.json'));
  return names.map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
}
