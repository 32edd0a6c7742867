/** The errors and warnings among the issues, less base FHIR's advice to add a narrative. */
export function findingsOf(issues) {
  return issues.filter(({ severity, invariant }) => severity !== 'information' && invariant !== 'dom-6');
}
