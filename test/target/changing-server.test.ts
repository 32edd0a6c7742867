import { expect, test } from 'vitest';
import { serveOnLoopback } from '../support/http-server.js';
import { idsWith, scenario } from '../support/run.js';
import { facade, practiceData } from '../zorgdomein/facade.js';
import { runAt, sendJson } from './facade-run.js';

const tags = '@ZD-ENC-01 or @ZD-ENC-B';

test.each([401, 403])('a token that expires during the run, with %i, is no failure of the target', async (status) => {
  const healthy = facade();
  let served = 0;
  const origin = await serveOnLoopback((request, response) =>
    served++ < 2 ? healthy(request, response) : sendJson(response, {}, status),
  );
  const results = await runAt(origin, { tags, token: 'short-lived' });

  expect(results.verdict).toBe('error');
  expect(scenario(results, 'ZD-ENC-01').message).toMatch(/^Authentication problem.*expired/);
});

test('a search that is refused while the token still works is a failure', async () => {
  const healthy = facade();
  const origin = await serveOnLoopback((request, response) =>
    request.url.includes('/Encounter') ? sendJson(response, {}, 403) : healthy(request, response),
  );

  expect(idsWith(await runAt(origin, { tags }), 'failed')).toEqual(['ZD-ENC-01']);
});

test('a next link need work only once, however long the list', async () => {
  const data = practiceData();
  const visit = data.find(({ id }) => id === '101');
  const healthy = facade({ data: [...data, ...Array.from({ length: 20 }, (_, n) => ({ ...visit, id: `5${n}` }))] });
  const followed = new Set();
  const origin = await serveOnLoopback((request, response) => {
    if (followed.has(request.url)) return sendJson(response, {}, 410);
    if (request.url.includes('page=')) followed.add(request.url);
    return healthy(request, response);
  });

  expect((await runAt(origin, { tags: '@ZD-ENC-01' })).verdict).toBe('conformant');
});
