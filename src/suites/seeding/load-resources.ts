import { allReferences, mapReferences, parseReference } from '../../fhir/reference.js';
import { isResource, keyOf, type Resource } from '../../fhir/resource.js';
import { Violation } from '../../results/signals.js';
import type { Answer } from '../../target/answer.js';
import type { FhirClient } from '../../target/client.js';
import { resourcePath } from '../../target/query.js';
import type { Session } from '../session.js';
import { SeededData } from './seeded-data.js';

/**
 * Creates resources that refer to each other by local ids: referenced ones first, with the server's ids filled in.
 * They are deleted when the run ends. A refusal is a Violation. Pass `into` to refer to what was loaded before.
 */
export async function loadResources(
  session: Session,
  client: FhirClient,
  resources: readonly Resource[],
  into = new SeededData(),
): Promise<SeededData> {
  // One at a time, so that the order in the server is that of the data set, which sorting checks rely on.
  for (const local of inDependencyOrder(resources)) {
    const { id: _localId, ...body } = mapReferences(local, (key) => (into.has(key) ? keyOf(into.get(key)) : key));
    const answer = await client.send('POST', local.resourceType, { body });
    if (!answer.isSuccess) {
      throw new Violation({
        summary: `The target refused to create ${keyOf(local)} of the test data.`,
        expected: '201',
        actual: answer.describeStatus(),
        exchangeId: answer.exchangeId,
      });
    }
    const id = assignedId(answer, local.resourceType);
    deleteLater(session, client, local.resourceType, id);
    into.add(local, { ...body, id });
  }
  return into;
}

/** The id that the server gave to a new resource, from the Location header or else the body. */
export function assignedId(answer: Answer, type: string): string {
  const location = parseReference((answer.headers.location ?? '').replace(/^\/(?:.*\/)?(?=[A-Z]\w+\/[^_])/, ''));
  if (location?.type === type) return decodeURIComponent(location.id);
  if (isResource(answer.json) && answer.json.resourceType === type && answer.json.id) return answer.json.id;
  throw new Violation({
    summary: `The target did not say which id it gave to the new ${type}.`,
    expected: `a Location header that ends in ${type}/<id>`,
    actual: answer.headers.location ?? 'no Location header',
    exchangeId: answer.exchangeId,
  });
}

export function deleteLater(session: Session, client: FhirClient, type: string, id: string): void {
  session.created.push(`${client.baseUrl}/${resourcePath(type, id)}`);
}

export function inDependencyOrder(resources: readonly Resource[]): Resource[] {
  const byKey = new Map(resources.map((resource) => [keyOf(resource), resource]));
  const ordered = new Set<Resource>();
  const visit = (resource: Resource, trail: Resource[]): void => {
    if (trail.includes(resource)) throw new Error(`The test data refers in a circle: ${trail.map(keyOf).join(', ')}`);
    if (ordered.has(resource)) return;
    for (const needed of allReferences(resource).flatMap((key) => byKey.get(key) ?? [])) {
      visit(needed, [...trail, resource]);
    }
    ordered.add(resource);
  };
  for (const resource of resources) visit(resource, []);
  return [...ordered];
}
