export type { FhirVersion } from './fhir/version.js';
export type { Issue, Severity, ValidateOptions, Validator, ValidatorOptions } from './validator/types.js';
export { createValidator } from './validator/create-validator.js';
export { Given, Then, When } from '@cucumber/cucumber';
export {
  startReferenceServer,
  type ReferenceServer,
  type ReferenceServerOptions,
} from './catalogue/reference-server.js';
export { UsageError } from './platform/usage-error.js';
export type { Outcome, RunResults, ScenarioResult, Verdict } from './results/model.js';
export type { Progress, RunOptions } from './run/options.js';
export type { RunOutcome } from './run/conclude.js';
export { run } from './run/run.js';
