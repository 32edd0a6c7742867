import type { ReferenceServer, ReferenceServerOptions } from './catalogue/reference-server.js';
import type { RunOutcome } from './run/conclude.js';
import type { RunOptions } from './run/options.js';

// Only the validator is loaded with the package. Whatever needs Cucumber, axios or a suite is loaded on first use.

export type { FhirVersion } from './fhir/version.js';
export { UsageError } from './platform/usage-error.js';
export type { Finding, Outcome, RunResults, ScenarioResult, Verdict } from './results/model.js';
export { Inconclusive, NotApplicable, Violation } from './results/signals.js';
export type { Progress } from './run/options.js';
export { Given, Then, When, type StepAnswer, type StepRequest, type StepWorld } from './run/step-api.js';
export { createValidator } from './validator/create-validator.js';
export type { Issue, Severity, ValidateOptions, Validator, ValidatorOptions } from './validator/types.js';
export type { ReferenceServer, ReferenceServerOptions, RunOptions, RunOutcome };

/**
 * Runs suites against a target and writes the reports. It prints nothing.
 * Bad options reject with a UsageError; a target that cannot be reached gives the verdict `error`.
 */
export async function run(options: RunOptions): Promise<RunOutcome> {
  return (await import('./run/run.js')).run(options);
}

/** Starts a suite's reference server on loopback, holding the suite's data set. */
export async function startReferenceServer(options?: ReferenceServerOptions): Promise<ReferenceServer> {
  return (await import('./catalogue/reference-server.js')).startReferenceServer(options);
}
