import { describe, expect, test } from 'vitest';
import { cliRun } from '../support/cli.js';
import { ordinaryServer, unmetMusts } from '../support/ordinary-server.js';
import { idsWith, referenceServer, runHere, scenario } from '../support/run.js';

const parameters = ['_id', 'identifier', 'active', 'role', 'specialty', 'practitioner', 'organization'];

function foreignRoles(count: number, content = {}) {
  return Array.from({ length: count }, (_, index) => ({
    resourceType: 'PractitionerRole',
    id: `foreign-${index}`,
    identifier: [{ system: 'urn:example:staff', value: `S${index}` }],
    active: index % 4 !== 0,
    ...content,
  }));
}

const only = (...requirements: string[]) => requirements.map((id) => `@${id}`).join(' or ');

describe('with --seed', () => {
  test('two simultaneous runs conform, despite foreign data and a lagging index, and leave nothing', async () => {
    const holds = foreignRoles(300, { unknownElement: true });
    const { baseUrl, resources } = await ordinaryServer({ parameters, holds, lagMs: 300 });

    const runs = await Promise.all([1, 2].map(() => runHere({ suite: 'hl7', baseUrl, seed: true })));

    for (const results of runs) {
      expect(unmetMusts(results)).toEqual([]);
      expect(scenario(results, 'HL7-PR-10[active]@R4')).toMatchObject({ level: 'must', outcome: 'passed' });
      expect(scenario(results, 'HL7-PR-10[email]@R4')).toMatchObject({ level: 'should', outcome: 'failed' });
      expect(results.verdict).toBe('conformant');
    }
    expect(resources.size).toBe(holds.length);
  });

  test('a second run is as good as the first on a server that caches searches and lags', async () => {
    const { baseUrl } = await ordinaryServer({ parameters, caches: true, lagMs: 200 });
    for (let round = 0; round < 2; round += 1) {
      const results = await runHere({ suite: 'hl7', baseUrl, seed: true, tags: only('HL7-PR-10', 'HL7-PR-26') });
      expect(unmetMusts(results)).toEqual([]);
    }
  });

  test('a crowded search is narrowed by a parameter that the server has, and not read to its end', async () => {
    const server = await ordinaryServer({
      parameters: ['active', 'organization', 'role'],
      holds: foreignRoles(5000),
      pageSize: 50,
    });

    const results = await runHere({ suite: 'hl7', baseUrl: server.baseUrl, seed: true, tags: '@HL7-PR-10' });

    expect(unmetMusts(results)).toEqual([]);
    expect(server.requests).toContainEqual(expect.stringMatching(/\?active=true&role=/));
    expect(server.requests.filter((line) => /from=\d{4}/.test(line))).toEqual([]);
  });

  test('with nothing to narrow by, a crowded search is inconclusive and an ignored one still fails', async () => {
    const { baseUrl } = await ordinaryServer({ parameters: ['active'], holds: foreignRoles(200) });
    const options = { sampleSize: '20' };

    const results = await runHere({ suite: 'hl7', baseUrl, seed: true, tags: '@HL7-PR-10', options });

    expect(scenario(results, 'HL7-PR-10[active]@R4')).toMatchObject({
      outcome: 'inconclusive',
      message: expect.stringContaining('sampleSize'),
    });
    expect(scenario(results, 'HL7-PR-10[role]@R4').outcome).toBe('failed');
  });

  test('a type that the server lacks costs only the searches that need it', async () => {
    const { baseUrl } = await ordinaryServer({ parameters, lacksTypes: ['Endpoint'] });

    const results = await runHere({ suite: 'hl7', baseUrl, seed: true, tags: '@must' });

    expect(unmetMusts(results)).toEqual([]);
    expect(idsWith(results, 'inconclusive')).toEqual(['HL7-PR-10[endpoint]@R4']);
  });

  test.each([
    [['PractitionerRole'], 'not-applicable'],
    [['PractitionerRole', 'ReferralRequest'], 'failed'],
  ])('a server that lacks ReferralRequest and declares %j: %s', async (declaresTypes, outcome) => {
    const { baseUrl } = await ordinaryServer({ fhirVersion: '3.0.2', lacksTypes: ['ReferralRequest'], declaresTypes });
    const results = await runHere({ suite: 'hl7', baseUrl, writes: true, tags: '@HL7-RR-20' });
    expect(scenario(results, 'HL7-RR-20@STU3').outcome).toBe(outcome);
  });

  test('the same broken parameter fails the run when it is declared, and only warns when it is not', async () => {
    const { baseUrl } = await referenceServer({ suite: 'hl7', fault: 'PractitionerRole/role/starts-with' });
    const declared = await runHere({ suite: 'hl7', baseUrl, seed: true, role: 'source' });
    expect([declared.verdict, idsWith(declared, 'failed')]).toEqual(['not-conformant', ['HL7-PR-10[role]@R4']]);

    const lacking = await ordinaryServer({ parameters: ['identifier'] });
    const undeclared = await runHere({ suite: 'hl7', baseUrl: lacking.baseUrl, seed: true, role: 'source' });
    expect([undeclared.verdict, scenario(undeclared, 'HL7-PR-10[role]@R4').outcome]).toEqual(['conformant', 'failed']);
  });
});

describe('with existing data', () => {
  test('only GETs are sent, a sample is judged, and what the data cannot prove is inconclusive', async () => {
    const server = await ordinaryServer({
      parameters: ['_id', 'identifier', 'active', 'role'],
      holds: foreignRoles(400),
    });

    const results = await runHere({
      suite: 'hl7',
      baseUrl: server.baseUrl,
      role: 'source',
      options: { sampleSize: '30' },
    });

    expect(server.requests.filter((line) => !line.startsWith('GET '))).toEqual([]);
    expect(unmetMusts(results)).toEqual([expect.stringMatching(/^HL7-PR-10\[role\]@R4 inconclusive: .*code\.coding/)]);
    expect(results.suites[0].notices.map(({ text }) => text)).toContainEqual(expect.stringContaining('first 30'));
  });

  test('a path that is not a FHIR server, and an id that is not there, are each one message', async () => {
    const { baseUrl } = await ordinaryServer();
    const wrongPath = await runHere({ suite: 'hl7', baseUrl: `${baseUrl}x`, fhirVersion: 'R4' });
    expect(wrongPath.suites[0].setupProblem).toContain('Check the path in --base-url');
    const wrongId = await runHere({ suite: 'hl7', baseUrl, options: { practitionerRoles: '7' } });
    expect(wrongId.suites[0].setupProblem).toContain('no PractitionerRole "7"');
  });
});

describe('the FHIR version', () => {
  test('comes from /metadata', async () => {
    const { baseUrl } = await ordinaryServer({ fhirVersion: '5.0.0', parameters });
    const results = await runHere({ suite: 'hl7', baseUrl, seed: true, tags: '@HL7-PR-30' });
    expect(idsWith(results, 'passed')).toEqual(['HL7-PR-30[contact]@R5', 'HL7-PR-30[availability]@R5']);
  });

  test.each([
    ['hl7', ['--fhir-version', 'STU3'], 'STU3'],
    ['elab', [], 'R5'],
  ])('that is wrong for %s gives one message and exit 2, before anything is written', async (suite, flags, needed) => {
    const { baseUrl, requests } = await ordinaryServer();

    const { code, stdout, stderr } = await cliRun([
      '--suite',
      suite,
      '--base-url',
      baseUrl,
      '--seed',
      '--no-html',
      ...flags,
    ]);

    expect(code).toBe(2);
    expect((stdout + stderr).replace(/\s+/g, ' ').match(/speaks FHIR R4 \(4\.0\.1\).*?needs \w+/g)).toEqual([
      expect.stringMatching(`needs ${needed}$`),
    ]);
    expect(requests).toEqual(['GET /fhir/metadata']);
  });
});
