export type { FhirVersion } from './fhir/version.js';
export type { Issue, Severity, ValidateOptions, Validator, ValidatorOptions } from './validator/types.js';
export { createValidator } from './validator/create-validator.js';
