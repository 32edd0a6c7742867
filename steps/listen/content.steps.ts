import { Given, Then } from '@cucumber/cucumber';
import { requireAnswerRule, requireOneIdentifier } from '../../src/listen/checks/cbr-checks.js';
import { requireRestValid, sourceOf } from '../../src/listen/checks/content-checks.js';
import { resourceSource } from '../support/handovers.js';
import { onMessage } from './message-step.js';

Given(
  'the {word} resources that were sent',
  onMessage((message, world, type) => resourceSource.set(world, sourceOf(message, type))),
);
Then(
  'the rest of the sent body is valid FHIR',
  onMessage((message, { context }) => requireRestValid(context, message, false)),
);
Then(
  'the rest of the sent document is valid FHIR',
  onMessage((message, { context }) => requireRestValid(context, message, true)),
);
Then(
  'the sent answers keep to rule {string}',
  onMessage((message, { context }, rule) => requireAnswerRule(context, message, rule)),
);
Then(
  'the resources of the examination carry one CBR identifier',
  onMessage((message, world) => requireOneIdentifier(world.context, message, () => (world.level = 'should'))),
);
