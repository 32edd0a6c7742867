import type { FhirVersion } from '../../fhir/version.js';
import { listed } from '../../platform/phrases.js';
import { NotApplicable, SetupError } from '../../results/signals.js';
import type { Session } from '../session.js';
import type { OptionValues } from '../suite.js';

export const testedTypes = ['PractitionerRole', 'ReferralRequest'];

/** The resource types that the target claims and that exist in its version. */
export function claimedTypes({ fhirVersion, options }: { fhirVersion: FhirVersion; options: OptionValues }): string[] {
  const named = [options.types ?? []].flat();
  const unknown = named.find((type) => !testedTypes.includes(type));
  if (unknown !== undefined) throw new SetupError(`The option types takes ${listed(testedTypes)}, not "${unknown}".`);
  return named.filter((type) => type !== 'ReferralRequest' || fhirVersion === 'STU3');
}

export function requireClaimed(session: Session, type: string): void {
  if (!claimedTypes(session).includes(type)) throw new NotApplicable(`The option types leaves ${type} out.`);
}
