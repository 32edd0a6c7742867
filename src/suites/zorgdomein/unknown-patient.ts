import { keyOf } from '../../fhir/resource.js';
import { listed } from '../../platform/phrases.js';
import { Violation } from '../../results/signals.js';
import type { Answer } from '../../target/answer.js';
import type { FhirClient } from '../../target/client.js';
import { readPage } from '../../target/paging.js';
import { queryPath } from '../../target/query.js';
import { unknownIdLike } from '../unknown-id.js';
import { listingQuery, type PatientRecords } from './patient-record.js';

export function searchUnknownPatient(client: FhirClient, { kind, patientId }: PatientRecords): Promise<Answer> {
  return client.get(queryPath(listingQuery(kind, unknownIdLike(patientId))), { mayBeForbidden: true });
}

export function requireNothingFound(answer: Answer, type: string): void {
  if (answer.requireStatus(200, 403, 404).status !== 200) return;
  const { matches, includes } = readPage(answer, type);
  if (matches.length + includes.length === 0) return;
  throw new Violation({
    summary: "A search for a patient who does not exist returns someone else's data.",
    expected: 'no resources',
    actual: listed([...matches, ...includes].map(keyOf)),
    where: 'Bundle.entry',
    exchangeId: answer.exchangeId,
  });
}
