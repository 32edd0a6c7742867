import { Then } from '@cucumber/cucumber';
import { requireKnownElement } from '../../src/suites/own/row-names.js';
import { judgeAdvice } from '../../src/suites/profile-rules/judge-rules.js';
import { resourceSource } from '../support/handovers.js';
import type { ConformanceWorld } from '../support/world.js';

Then('{string} follows profile {string}', function (this: ConformanceWorld, element: string, profile: string) {
  requireKnownElement(this.context.session, profile, element);
  return judgeAdvice(this.context, resourceSource.get(this), profile, element);
});
