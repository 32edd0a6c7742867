import { coreUrlPrefix } from '../definitions/structure.js';
import { visitDescendants, type Node } from '../tree/node.js';
import { quoted } from '../wording.js';
import { applyOnce } from './check-profile.js';
import type { Run } from './run.js';

/** Checks a resource against the profiles in its `meta.profile`. */
export function checkClaimedProfiles(resource: Node, run: Run): void {
  for (const claim of resource.child('meta')?.all('profile') ?? []) {
    if (typeof claim.value !== 'string') continue;
    const profile = run.profiles.lookUp(claim.value);
    if (profile && !(profile instanceof Error)) applyOnce(resource, profile, run);
    else {
      const reason = profile?.message ?? 'It is not among the definitions.';
      run.findings.notChecked(
        'not-checked-profile',
        claim,
        `Not checked against the profile ${quoted(claim.value)}. ${reason}`,
      );
    }
  }
}

// https://hl7.org/fhir/observation-vitalsigns.html: an Observation with one of these codes must meet that profile.
const vitalSignProfiles = new Map([
  ['85353-1', 'vitalspanel'],
  ['9279-1', 'resprate'],
  ['8867-4', 'heartrate'],
  ['2708-6', 'oxygensat'],
  ['8310-5', 'bodytemp'],
  ['8302-2', 'bodyheight'],
  ['9843-4', 'headcircum'],
  ['29463-7', 'bodyweight'],
  ['39156-5', 'bmi'],
  ['85354-9', 'bp'],
]);

export function checkImpliedProfiles(observation: Node, run: Run): void {
  for (const coding of observation.child('code')?.all('coding') ?? []) {
    const id = coding.text('system') === 'http://loinc.org' && vitalSignProfiles.get(coding.text('code') ?? '');
    const profile = id && run.profiles.usable(coreUrlPrefix + id);
    if (profile) applyOnce(observation, profile, run);
  }
}

/** The ids of the elements of a resource, and of the resources that it contains, must all differ. */
export function checkUniqueIds(resource: Node, run: Run): void {
  let seen: Set<string> | undefined;
  visitDescendants(resource, (node) => {
    // The ids in a definition name the elements that it defines, once in its snapshot and once in its differential.
    if (node.type.kind === 'primitive' ? !node.json : node.type.name === 'ElementDefinition') return false;
    const isResource = node.type.kind === 'resource';
    if (isResource && node.name !== 'contained') return false;
    const id = node.json?.id;
    if (typeof id === 'string') {
      const key = isResource ? `#${id}` : id;
      if (seen?.has(key))
        run.findings.error('duplicate-id', node, `The id ${quoted(id)} is used twice in this resource.`);
      (seen ??= new Set()).add(key);
    }
    if (isResource) checkUniqueIds(node, run);
    return !isResource;
  });
}
