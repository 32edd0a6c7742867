import { describe, expect, test } from 'vitest';
import { serveOnLoopback } from '../support/http-server.js';
import { idsWith, runHere, scenario } from '../support/run.js';
import { facade, facadeFilters, practiceData } from './facade.js';

async function runAgainst(handler, options = {}) {
  const baseUrl = `${await serveOnLoopback(handler)}/api/zd/v1/`;
  return runHere({ suite: 'zorgdomein', baseUrl, task: '7', role: 'source', ...options });
}

describe('a read-only facade', () => {
  test('is conformant, and is asked only what ZorgDomein asks', async () => {
    const requests: any[] = [];
    const results = await runAgainst(facade({ requests }), { token: 'facade-token' });

    expect(idsWith(results, 'failed')).toEqual([]);
    expect(results.verdict).toBe('conformant');
    expect(requests.filter(({ status }) => status === 400 || status === 405)).toEqual([]);
    expect(requests.filter(({ url }) => url.pathname.endsWith('metadata'))).toEqual([]);
    const { host: _host, connection: _connection, ...headers } = requests[0].headers;
    expect(headers).toEqual({
      accept: 'application/fhir+json;q=1.0, application/json+fhir;q=0.9',
      'accept-charset': 'utf-8',
      'accept-encoding': 'gzip',
      authorization: 'Bearer facade-token',
      'user-agent': 'HAPI-FHIR/3.2.0 (FHIR Client; FHIR 3.0.1/DSTU3; apache)',
    });
    expect(scenario(results, 'ZD-COV-04').outcome).toBe('not-applicable');
    expect(scenario(results, 'ZD-DOC-01').message).toBe('The role "receiver" is not claimed.');
  });

  test('gets only GETs without --writes, whatever roles are claimed', async () => {
    const requests: any[] = [];
    const results = await runAgainst(facade({ requests }), { role: undefined, cancelTask: '7' });

    expect(new Set(requests.map(({ method }) => method))).toEqual(new Set(['GET']));
    expect(results.verdict).toBe('incomplete');
    expect(scenario(results, 'ZD-DOC-01').message).toContain('--writes');
    expect(scenario(results, 'ZD-UPD-02').message).toContain('--writes');
  });

  test('is incomplete for a patient with no encounters, with the data to add', async () => {
    const data = practiceData().filter(({ resourceType }) => resourceType !== 'Encounter');
    const results = await runAgainst(facade({ data }));

    expect([results.verdict, results.exitCode]).toEqual(['incomplete', 3]);
    for (const id of ['ZD-ENC-01', 'ZD-ENC-05', 'ZD-ENC-P[Encounter.period]', 'ZD-ENC-B']) {
      expect(scenario(results, id)).toMatchObject({
        outcome: 'inconclusive',
        message: expect.stringContaining('Add encounters'),
      });
    }
  });

  test('does not pass a filter that its data cannot show', async () => {
    const data = practiceData().filter(({ id }) => !['102', '103'].includes(id));
    const results = await runAgainst(facade({ data, filters: { ...facadeFilters, episodeofcare: () => true } }));

    expect(idsWith(results, 'inconclusive')).toEqual(expect.arrayContaining(['ZD-ENC-04', 'ZD-ENC-05', 'ZD-ENC-06']));
  });

  test.each([
    ['the start alone', 'ZD-ENC-09', ({ period }, value) => Date.parse(period.start) >= Date.parse(value.slice(2))],
    ['"after"', 'ZD-ENC-08', ({ period }, value) => Date.parse(period.end) > Date.parse(value.slice(2))],
  ])('is caught comparing a date with %s, though it has only short visits', async (_, id, date) => {
    const results = await runAgainst(facade({ filters: { ...facadeFilters, date } }));

    expect(idsWith(results, 'failed')).toContain(id);
  });

  test('may cut the time off a date', async () => {
    const date = (resource, value) => facadeFilters.date(resource, value.slice(0, 12));

    expect((await runAgainst(facade({ filters: { ...facadeFilters, date } }))).verdict).toBe('conformant');
  });

  test('is told the ids that are wrong, and the request', async () => {
    const episodeofcare = (resource, ids) => facadeFilters.episodeofcare(resource, ids.split(',')[0]);
    const results = await runAgainst(facade({ filters: { ...facadeFilters, episodeofcare } }));

    expect(idsWith(results, 'failed')).toEqual(['ZD-ENC-05']);
    expect(scenario(results, 'ZD-ENC-05').message).toMatch(
      /missing: 102.*Expected: 101, 102, 104\nActual: +101, 104\n.*Request: +GET .*\/Encounter\?patient=0042&episodeofcare=31,32$/s,
    );
  });
});

describe('a fault is one failure', () => {
  test('when a consent is invalid only in a sorted answer', async () => {
    const healthy = facade();
    const withoutText = facade({ data: practiceData().map(({ text: _text, ...rest }) => rest) });
    const results = await runAgainst(
      (request, response) => (request.url.includes('_sort') ? withoutText : healthy)(request, response),
      { tags: '@ZD-CON-P' },
    );

    expect(idsWith(results, 'failed')).toEqual(['ZD-CON-P[Consent.text]']);
  });

  test('when the plain search lacks an encounter that the sorted one has', async () => {
    const healthy = facade();
    const lacking = facade({ data: practiceData().filter(({ id }) => id !== '104') });
    const results = await runAgainst(
      (request, response) => (request.url.includes('_sort') ? healthy : lacking)(request, response),
      { tags: '@ZD-ENC-01 or @ZD-ENC-12' },
    );

    expect(idsWith(results, 'failed')).toEqual(['ZD-ENC-01']);
    expect(scenario(results, 'ZD-ENC-01').message).toContain('missing: 104');
  });

  test('when dates are compared by month', async () => {
    const date = ({ period }, value) => period.end.slice(0, 7) >= value.slice(2, 9);
    const results = await runAgainst(facade({ filters: { ...facadeFilters, date } }), {
      tags: '@ZD-ENC-07 or @ZD-ENC-15',
    });

    expect(idsWith(results, 'failed')).toEqual(['ZD-ENC-07']);
  });

  test("when every search has another patient's encounter", async () => {
    const data = practiceData();
    data.push({ ...data.find(({ id }) => id === '101'), id: '900', subject: { reference: 'Patient/00421' } });
    const patient = (resource, id) => resource.subject.reference.startsWith(`Patient/${id}`);
    const results = await runAgainst(facade({ data, filters: { ...facadeFilters, patient } }), {
      tags: '@ZD-ENC-01 or @ZD-ENC-02 or @ZD-ENC-04 or @ZD-ENC-14',
    });

    expect(idsWith(results, 'failed')).toEqual(['ZD-ENC-01']);
    expect(idsWith(results, 'inconclusive')).toEqual(['ZD-ENC-04', 'ZD-ENC-14']);
  });
});

describe('an answer that is not FHIR', () => {
  test.each([
    ['<!DOCTYPE html><title>Log in</title>', 'an HTML page'],
    ['{"resourceType": "Bundle", "entry": [', 'broken JSON'],
    ['', 'an empty body'],
    ['null', 'JSON that is not a resource'],
  ])('%j is a finding', async (body, description) => {
    const healthy = facade();
    const results = await runAgainst((request, response) =>
      request.url.includes('/Consent')
        ? response.writeHead(200, { 'content-type': 'text/html' }).end(body)
        : healthy(request, response),
    );

    expect(results.verdict).toBe('not-conformant');
    expect(idsWith(results, 'error')).toEqual([]);
    expect(scenario(results, 'ZD-CON-01').message).toContain(description);
    expect(scenario(results, 'ZD-ENC-05').outcome).toBe('passed');
  });

  test('a Bundle of the wrong shapes is a finding', async () => {
    const healthy = facade();
    const entry = [
      null,
      1,
      { resource: [] },
      { resource: { resourceType: 'Encounter', id: 5, period: 'x', episodeOfCare: 3, subject: [1] } },
    ];
    const body = JSON.stringify({ resourceType: 'Bundle', type: 7, total: '3', link: 'none', entry });
    const results = await runAgainst((request, response) =>
      request.url.includes('/Encounter') ? response.end(body) : healthy(request, response),
    );

    expect(idsWith(results, 'error')).toEqual([]);
    expect(scenario(results, 'ZD-ENC-P[Encounter.period]').outcome).toBe('failed');
  });
});
