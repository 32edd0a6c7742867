// A user's program. scripts/check-package.ts compiles it against the installed package's types, and runs it.
import assert from 'node:assert/strict';
import { createValidator, run, startReferenceServer, type Issue } from 'xis-conformance';

const validator = await createValidator({ fhirVersion: 'R4' });
const issues: Issue[] = validator.validate({ resourceType: 'Patient', active: 'yes' });
assert.ok(issues.some(({ severity, path }) => severity === 'error' && path === 'Patient.active'));

// @ts-expect-error The types are real, not `any`.
assert.equal(validator.noSuchMember, undefined);

const server = await startReferenceServer({ suite: 'zorgdomein' });
const options = { baseUrl: server.baseUrl, features: 'our features', out: 'own reports', html: false };
const { scenarios } = await run(options).finally(() => server.close());
assert.deepEqual(
  scenarios.map(({ outcome }) => outcome),
  ['passed', 'failed'],
);
