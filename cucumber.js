// Plain Cucumber, for working on scenarios: `npx cucumber-js -p zorgdomein` tests the embedded reference server.
// For your own, add the options of `run`: --world-parameters '{"baseUrl": "https://xis.example/fhir", "task": "123"}'.
// Cucumber's exit status is not the verdict; `xis-conformance run` gives that.

const versionTags = ['@STU3', '@R4', '@R4B', '@R5'];

function profile(suite, fhirVersion) {
  return {
    paths: [`features/${suite}/*.feature`],
    import: ['dist/steps/**/*.{steps,support,hooks}.js'],
    tags: `@${fhirVersion} or not (${versionTags.join(' or ')})`,
    worldParameters: { suite, fhirVersion },
    format: ['progress'],
  };
}

export const zorgdomein = profile('zorgdomein', 'STU3');
export const cbr = profile('cbr', 'STU3');
export const pacmed = profile('pacmed', 'R4');
export const ncare = profile('ncare', 'STU3');
export const elab = profile('elab', 'R5');
export const hl7 = profile('hl7', 'R4');
export const hl7stu3 = profile('hl7', 'STU3');
export const hl7r4b = profile('hl7', 'R4B');
export const hl7r5 = profile('hl7', 'R5');

export default zorgdomein;
