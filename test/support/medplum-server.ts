import { text } from 'node:stream/consumers';
import {
  badRequest,
  getStatus,
  indexSearchParameterBundle,
  indexStructureDefinitionBundle,
  isCreated,
} from '@medplum/core';
import { readJson } from '@medplum/definitions';
import { FhirRouter, MemoryRepository } from '@medplum/fhir-router';
import { serveOnLoopback } from './http-server.js';

let isIndexed = false;

/**
 * An R4 server that this project did not write, empty, for the length of one test: Medplum's router on its memory
 * store. The adapter adds only what HTTP needs. The router has no `/metadata`; pass `capabilities` to serve one.
 */
export async function medplumServer({ capabilities }: { capabilities?: object } = {}) {
  indexDefinitions();
  const router = new FhirRouter();
  const repository = new MemoryRepository();

  async function route({ method, headers }, url: string, bodyText: string) {
    let body;
    try {
      body = bodyText === '' ? undefined : JSON.parse(bodyText);
    } catch {
      return [badRequest('The body is not JSON')];
    }
    return router.handleRequest({ method, url, pathname: '', params: {}, query: {}, headers, body }, repository);
  }

  const origin = await serveOnLoopback(async (request, response) => {
    response.setHeader('Content-Type', 'application/fhir+json; charset=utf-8');
    const url = request.url!.replace(/^\/fhir\/?/, '');
    if (url === 'metadata' && capabilities) return void response.end(JSON.stringify(capabilities));
    const [outcome, resource] = await route(request, url, await text(request));
    if (resource?.meta?.versionId) response.setHeader('ETag', `W/"${resource.meta.versionId}"`);
    if (isCreated(outcome)) response.setHeader('Location', `${origin}/fhir/${resource.resourceType}/${resource.id}`);
    response.writeHead(getStatus(outcome)).end(JSON.stringify(resource ?? outcome));
  });
  return { baseUrl: `${origin}/fhir`, repository };
}

// Medplum keeps its definitions in a global, and takes a second or two to read them.
function indexDefinitions() {
  if (isIndexed) return;
  indexStructureDefinitionBundle(readJson('fhir/r4/profiles-types.json'));
  indexStructureDefinitionBundle(readJson('fhir/r4/profiles-resources.json'));
  indexSearchParameterBundle(readJson('fhir/r4/search-parameters.json'));
  isIndexed = true;
}
