import type { Resource } from '../../fhir/resource.js';
import { releaseNumbers } from '../../fhir/version.js';
import type { Server } from '../behaviour.js';
import { supportedParameters } from '../search/parameters.js';

export function describeCapabilities({ fhirVersion, types, baseUrl, clock }: Server): Resource {
  const resource = types.map((type) => ({
    type,
    interaction: ['read', 'vread', 'update', 'delete', 'create', 'search-type'].map((code) => ({ code })),
    searchParam: [...supportedParameters(fhirVersion, type).values()].map(({ code, type }) => ({ name: code, type })),
  }));
  return {
    resourceType: 'CapabilityStatement',
    status: 'active',
    date: clock().toISOString(),
    kind: 'instance',
    implementation: { description: 'The xis-conformance reference server', url: baseUrl },
    fhirVersion: releaseNumbers[fhirVersion],
    ...(fhirVersion === 'STU3' ? { acceptUnknown: 'extensions' } : {}),
    format: ['json'],
    rest: [{ mode: 'server', resource }],
  };
}
