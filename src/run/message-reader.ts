import type {
  Duration,
  Envelope,
  Pickle,
  StepDefinition,
  TestCase,
  TestStepFinished,
  Timestamp,
} from '@cucumber/messages';
import { nearestStep } from './nearest-step.js';
import { stepRecordMediaType, type Ending, type StepRecord } from './step-record.js';

export interface ObservedStep extends StepRecord {
  wasRun: boolean;
  durationMs: number;
}

/** What Cucumber's messages tell about one scenario. */
export interface ObservedScenario {
  startedAt: number;
  durationMs: number;
  steps: ObservedStep[];
  /** From the first step or hook that did not pass. */
  ending?: Ending | undefined;
}

/** Follows the messages of one serial Cucumber run, and reports each scenario as it ends. */
export class MessageReader {
  readonly #pickles = new Map<string, Pickle>();
  readonly #testCases = new Map<string, TestCase>();
  readonly #definitions = new Map<string, StepDefinition>();
  #testCase: TestCase | undefined;
  #scenario: ObservedScenario = { startedAt: 0, durationMs: 0, steps: [] };
  #record: StepRecord | undefined;

  constructor(private readonly onScenario: (uri: string, line: number, observed: ObservedScenario) => void) {}

  read(message: Envelope): void {
    const { stepDefinition, pickle, testCase, testCaseStarted, attachment, testStepFinished, testCaseFinished } =
      message;
    if (stepDefinition) this.#definitions.set(stepDefinition.id, stepDefinition);
    if (pickle) this.#pickles.set(pickle.id, pickle);
    if (testCase) this.#testCases.set(testCase.id, testCase);
    if (testCaseStarted) {
      this.#testCase = this.#testCases.get(testCaseStarted.testCaseId);
      this.#scenario = { startedAt: milliseconds(testCaseStarted.timestamp), durationMs: 0, steps: [] };
    }
    if (attachment?.mediaType === stepRecordMediaType) this.#record = JSON.parse(attachment.body) as StepRecord;
    if (testStepFinished) this.#finishStep(testStepFinished);
    if (testCaseFinished) {
      const { uri = '', location } = this.#pickle ?? {};
      const durationMs = milliseconds(testCaseFinished.timestamp) - this.#scenario.startedAt;
      this.onScenario(uri, location?.line ?? 0, { ...this.#scenario, durationMs });
    }
  }

  get #pickle(): Pickle | undefined {
    return this.#pickles.get(this.#testCase?.pickleId ?? '');
  }

  #finishStep({ testStepId, testStepResult: { status, message, duration } }: TestStepFinished): void {
    const { pickleStepId, stepDefinitionIds = [] } =
      this.#testCase?.testSteps.find(({ id }) => id === testStepId) ?? {};
    const text = this.#pickle?.steps.find(({ id }) => id === pickleStepId)?.text;
    const wasRun = this.#scenario.ending === undefined;
    const unmatched = this.#endingOfUnmatched(status, text ?? '', stepDefinitionIds);
    const ending = wasRun ? (unmatched ?? this.#record?.ending ?? endingOfStatus(status, text, message)) : undefined;
    // A mistyped step shows at once, also when the scenario was cut short before it without a failure.
    const isCutShort = ['inconclusive', 'not-applicable'].includes(this.#scenario.ending?.outcome ?? '');
    this.#scenario.ending = (isCutShort ? unmatched : undefined) ?? this.#scenario.ending ?? ending;
    if (text !== undefined) {
      this.#scenario.steps.push({
        exchangeIds: [],
        ...this.#record,
        ending,
        wasRun,
        durationMs: milliseconds(duration),
      });
    }
    this.#record = undefined;
  }

  #endingOfUnmatched(status: string, text: string, matchingIds: readonly string[]): Ending | undefined {
    const error = (summary: string): Ending => ({ outcome: 'error', finding: { summary } });
    if (status === 'AMBIGUOUS') {
      const places = matchingIds.map((id) => this.#definitions.get(id)?.sourceReference);
      const listed = places.map((place) => `${place?.uri}:${place?.location?.line}`).join(' and ');
      return error(`The step "${text}" matches more than one definition: ${listed}.`);
    }
    if (status !== 'UNDEFINED') return undefined;
    const phrases = [...this.#definitions.values()].map(({ pattern }) => pattern.source);
    const nearest = nearestStep(text, phrases);
    const suggestion = nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
    return error(`The step "${text}" is not defined.${suggestion} "list --steps" shows every step.`);
  }
}

// For what no step of ours explained: a user's hook, or a user's step that returns "pending".
function endingOfStatus(status: string, stepText: string | undefined, message: string | undefined): Ending | undefined {
  const step = stepText === undefined ? 'A hook' : `The step "${stepText}"`;
  const ending = (outcome: Ending['outcome'], summary: string): Ending => ({ outcome, finding: { summary } });
  if (status === 'PASSED') return undefined;
  if (status === 'SKIPPED') return ending('not-applicable', `${step} skipped the scenario.`);
  if (status === 'PENDING') return ending('inconclusive', `${step} is pending.`);
  return ending('error', `${step} failed: ${message?.split('\n')[0]}`);
}

function milliseconds({ seconds, nanos }: Timestamp | Duration): number {
  return Math.round(seconds * 1000 + nanos / 1e6);
}
