import type { PerformedSearch } from '../../src/suites/expected/planned-search.js';
import type { ResourceSource } from '../../src/suites/profile-rules/resource-source.js';
import type { Answer } from '../../src/target/answer.js';
import { ScenarioValue } from './scenario-value.js';

// What a suite's own Given and When steps hand to the general Then steps.

export const answers = new ScenarioValue<readonly Answer[]>('sends a request');
export const searches = new ScenarioValue<readonly PerformedSearch[]>('searches');
export const resourceSource = new ScenarioValue<ResourceSource>('says which resources to check');
