import { Then } from '@cucumber/cucumber';
import { judgeAdvice } from '../../src/suites/profile-rules/judge-rules.js';
import { resourceSource } from '../support/handovers.js';
import type { ConformanceWorld } from '../support/world.js';

Then('{string} follows profile {string}', function (this: ConformanceWorld, element: string, profile: string) {
  return judgeAdvice(this.context, resourceSource.get(this), profile, element);
});
