import { isResource, objectsAt, stringAt } from './resource.js';

/** The text of each error in an OperationOutcome. Empty for anything else. */
export function outcomeErrors(body: unknown): string[] {
  if (!isResource(body) || body.resourceType !== 'OperationOutcome') return [];
  return objectsAt(body, 'issue')
    .filter((issue) => issue.severity === 'error' || issue.severity === 'fatal')
    .map((issue) => stringAt(issue, 'diagnostics') ?? stringAt(issue, 'details.text') ?? String(issue.code));
}
