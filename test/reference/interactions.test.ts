import { expect, test } from 'vitest';
import { createValidator } from '../../dist/src/index.js';
import { referenceServer } from '../support/run.js';

const patient = (value, more = {}) => ({ resourceType: 'Patient', identifier: [{ value }], ...more });
const patchHeaders = { 'Content-Type': 'application/json-patch+json' };
const addGender = [{ op: 'add', path: '/gender', value: 'other' }];

async function client() {
  const { baseUrl } = await referenceServer({ suite: 'zorgdomein' });
  return async (method, path, body?, headers = {}) => {
    const answer = await fetch(`${baseUrl}/${path}`, {
      method,
      headers: { 'Content-Type': 'application/fhir+json', ...headers },
      body: body && JSON.stringify(body),
    });
    const text = await answer.text();
    return { status: answer.status, body: text && JSON.parse(text) };
  };
}

test('conditional writes follow the number of matches', async () => {
  const send = await client();
  const create = () => send('POST', 'Patient', patient('a'), { 'If-None-Exist': 'identifier=a' });
  const update = (value) => send('PUT', `Patient?identifier=${value}`, patient(value, { active: true }));

  const first = await create();
  expect(first.status).toBe(201);
  expect(await create()).toMatchObject({ status: 200, body: { id: first.body.id, meta: { versionId: '1' } } });
  expect(await update('a')).toMatchObject({ status: 200, body: { id: first.body.id, active: true } });
  expect((await update('b')).status).toBe(201);
  expect((await send('PATCH', 'Patient?identifier=b', addGender, patchHeaders)).body.gender).toBe('other');
  expect((await send('DELETE', 'Patient?identifier=b')).status).toBe(204);
  expect((await send('GET', 'Patient?identifier=b')).body.total).toBe(0);

  await send('POST', 'Patient', patient('a'));
  const several = [await create(), await update('a'), await send('DELETE', 'Patient?identifier=a')];
  expect(several.map(({ status }) => status)).toEqual([412, 412, 412]);
  expect((await send('DELETE', 'Patient')).status).toBe(400);
});

test('a patch is applied whole or not at all', async () => {
  const send = await client();
  const path = `Patient/${(await send('POST', 'Patient', patient('a'))).body.id}`;
  const statusOf = async (operations, headers = patchHeaders) =>
    (await send('PATCH', path, operations, headers)).status;

  expect(await statusOf([...addGender, { op: 'test', path: '/active', value: true }])).toBe(422);
  expect(await statusOf([{ op: 'replace', path: '/id', value: 'x' }])).toBe(422);
  expect(await statusOf([{ op: 'add', path: '/gender', value: 'none' }])).toBe(422);
  expect(await statusOf([null])).toBe(422);
  expect(await statusOf({})).toBe(400);
  expect(await statusOf(addGender, { 'Content-Type': 'application/fhir+json' })).toBe(415);
  expect(await statusOf(addGender)).toBe(200);

  const history = (await send('GET', `${path}/_history`)).body;
  expect(history.entry.map(({ resource }) => resource.gender)).toEqual(['other', undefined]);
  const validator = await createValidator({ fhirVersion: 'STU3' });
  expect(validator.validate(history).filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a batch goes on after a failure, and a transaction undoes everything', async () => {
  const send = await client();
  const content = Buffer.from(JSON.stringify(addGender)).toString('base64');
  const entries = (id) => [
    { request: { method: 'PUT', url: `Patient/${id}` }, resource: patient(id, { id }) },
    { request: { method: 'GET', url: 'Patient/nobody' } },
    {
      request: { method: 'PATCH', url: `Patient/${id}` },
      resource: { resourceType: 'Binary', contentType: patchHeaders['Content-Type'], content },
    },
  ];

  const batch = await send('POST', '', { resourceType: 'Bundle', type: 'batch', entry: entries('a') });
  const transaction = await send('POST', '', { resourceType: 'Bundle', type: 'transaction', entry: entries('b') });

  expect(batch.body.entry.map(({ response }) => response.status)).toEqual(['201 Created', '404 Not Found', '200 OK']);
  expect((await send('GET', 'Patient/a')).body.gender).toBe('other');
  expect(transaction.status).toBe(404);
  expect((await send('GET', 'Patient/b')).status).toBe(404);
});

test('a transaction fills in the ids of what it creates', async () => {
  const send = await client();
  const fullUrl = 'urn:uuid:0c3151bd-1cbf-4d64-b04d-cd9187a4c6e0';
  const entry = [
    {
      request: { method: 'POST', url: 'Patient' },
      resource: patient('a', { managingOrganization: { reference: fullUrl } }),
    },
    {
      fullUrl,
      request: { method: 'POST', url: 'Organization' },
      resource: { resourceType: 'Organization', name: 'A' },
    },
  ];

  const [first, second] = (await send('POST', '', { resourceType: 'Bundle', type: 'transaction', entry })).body.entry;

  expect(first.resource.managingOrganization.reference).toBe(`Organization/${second.resource.id}`);
});

test('a search may be posted as a form, and an impossible date is refused', async () => {
  const { baseUrl } = await referenceServer({ suite: 'hl7' });
  const search = (form: string) =>
    fetch(`${baseUrl}/PractitionerRole/_search?active=false`, { method: 'POST', body: new URLSearchParams(form) });
  expect(await (await search('date=ge2021-02-28')).json()).toMatchObject({ type: 'searchset', total: 1 });
  expect(await (await search('date=ge2030')).json()).toMatchObject({ total: 0 });
  expect((await search('date=ge2021-02-31')).status).toBe(400);
});
