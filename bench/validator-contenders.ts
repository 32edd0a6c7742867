/** Whether the JSON text is a valid R4 resource. */
type Verdict = (text: string) => boolean;

export type Contender = keyof typeof contenders;

/** Each loads itself the way its users would, so that a cold start pays for just that. */
export const contenders = {
  async ours(): Promise<Verdict> {
    const { createValidator } = await import('../src/index.js');
    const validator = await createValidator({ fhirVersion: 'R4' });
    return (text) => !validator.validate(text).some(({ severity }) => severity === 'error');
  },

  async theirs(): Promise<Verdict> {
    const { indexStructureDefinitionBundle, validateResource } = await import('@medplum/core');
    const { readJson } = await import('@medplum/definitions');
    indexStructureDefinitionBundle(readJson('fhir/r4/profiles-types.json'));
    indexStructureDefinitionBundle(readJson('fhir/r4/profiles-resources.json'));
    return (text) => {
      try {
        validateResource(JSON.parse(text));
        return true;
      } catch {
        return false;
      }
    };
  },
};
