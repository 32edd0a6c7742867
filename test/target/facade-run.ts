import { runHere } from '../support/run.js';

export const basePath = '/api/zd/v1';

/** Runs the role `source` against the facade, or against a server that stands in for it. */
export function runAt(origin: string, options = {}) {
  return runHere({ suite: 'zorgdomein', baseUrl: origin + basePath, task: '7', role: 'source', ...options });
}

/** Reads just the Task and the Patient. */
export function readAt(origin: string, options = {}) {
  return runAt(origin, { tags: '@ZD-READ-01 or @ZD-READ-02', ...options });
}

export function sendJson(response, body, status = 200, headers = {}) {
  response
    .writeHead(status, { 'content-type': 'application/fhir+json;charset=utf-8', ...headers })
    .end(JSON.stringify(body));
}

export function searchset(resources, next?: string) {
  const link = next === undefined ? [] : [{ relation: 'next', url: next }];
  return { resourceType: 'Bundle', type: 'searchset', link, entry: resources.map((resource) => ({ resource })) };
}
