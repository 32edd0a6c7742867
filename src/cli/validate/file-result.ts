import type { FhirVersion } from '../../fhir/version.js';
import type { Issue } from '../../validator/types.js';

export interface FileResult {
  file: string;
  fhirVersion: FhirVersion;
  issues: Issue[];
}

export function hasErrors({ issues }: FileResult): boolean {
  return issues.some(({ severity }) => severity === 'error');
}
