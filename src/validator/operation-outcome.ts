import type { JsonObject, Resource } from '../fhir/resource.js';
import { issueTypes, type RuleCode } from './rule-codes.js';
import type { Issue } from './types.js';

/** Issues as an OperationOutcome that is valid in every FHIR version. */
export function toOperationOutcome(issues: readonly Issue[]): Resource {
  const allWell = { severity: 'information', code: 'informational', details: { text: 'No issues found.' } };
  return { resourceType: 'OperationOutcome', issue: issues.length > 0 ? issues.map(toOutcomeIssue) : [allWell] };
}

function toOutcomeIssue({ severity, code, message, path, profile, line, column }: Issue): JsonObject {
  return {
    severity,
    code: issueTypes[code as RuleCode] ?? 'business-rule',
    details: { coding: [{ system: 'urn:xis-conformance:rule', code }], text: message },
    ...(profile !== undefined && { diagnostics: `Defined by ${profile}` }),
    ...(line !== undefined && { location: [`Line ${line}, column ${column}`] }),
    ...(path !== '' && { expression: [path] }),
  };
}
