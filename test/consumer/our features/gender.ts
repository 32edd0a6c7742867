import assert from 'node:assert/strict';
import { Then } from 'xis-conformance';

Then('the patient is {word}', function (gender: string) {
  assert.equal((this.lastAnswer.json as { gender?: string }).gender, gender);
});
