export const fhirVersions = ['STU3', 'R4', 'R4B', 'R5'] as const;

export type FhirVersion = (typeof fhirVersions)[number];

export const releaseNumbers: Record<FhirVersion, string> = { STU3: '3.0.2', R4: '4.0.1', R4B: '4.3.0', R5: '5.0.0' };

/** Reads a name (`r4`, `R3`) or a release number (`4.0.1`, `4.0`). */
export function parseFhirVersion(text: string): FhirVersion | undefined {
  const name = text.trim().toUpperCase();
  if (name === 'R3' || name === 'DSTU3') return 'STU3';
  const majorAndMinor = /^\d+\.\d+/.exec(name)?.[0];
  return fhirVersions.find((version) => version === name || releaseNumbers[version].slice(0, 3) === majorAndMinor);
}
