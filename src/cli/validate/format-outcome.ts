import { randomUUID } from 'node:crypto';
import type { Resource } from '../../fhir/resource.js';
import { toOperationOutcome } from '../../validator/operation-outcome.js';
import type { FileResult } from './file-result.js';

/** An OperationOutcome for one file. For several, a collection of them, each with a `via` link to its file. */
export function formatOutcome(results: FileResult[]): Resource {
  const [only] = results;
  if (only && results.length === 1) return toOperationOutcome(only.issues);
  return {
    resourceType: 'Bundle',
    type: 'collection',
    entry: results.map(({ file, issues }) => ({
      link: [{ relation: 'via', url: encodeURI(file.replaceAll('\\', '/')) }],
      fullUrl: `urn:uuid:${randomUUID()}`,
      resource: toOperationOutcome(issues),
    })),
  };
}
