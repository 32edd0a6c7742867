import type { Duration, Envelope, Pickle, TestCase, TestStepFinished, Timestamp } from '@cucumber/messages';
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
  #testCase: TestCase | undefined;
  #scenario: ObservedScenario = { startedAt: 0, durationMs: 0, steps: [] };
  #record: StepRecord | undefined;

  constructor(private readonly onScenario: (uri: string, line: number, observed: ObservedScenario) => void) {}

  read({ pickle, testCase, testCaseStarted, attachment, testStepFinished, testCaseFinished }: Envelope): void {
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
    const { pickleStepId } = this.#testCase?.testSteps.find(({ id }) => id === testStepId) ?? {};
    const text = this.#pickle?.steps.find(({ id }) => id === pickleStepId)?.text;
    const wasRun = this.#scenario.ending === undefined;
    const ending = wasRun ? (this.#record?.ending ?? endingOfStatus(status, text, message)) : undefined;
    this.#scenario.ending ??= ending;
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
}

// For what no step of ours explained: an undefined step, a user's hook, a user's step that returns "pending".
function endingOfStatus(status: string, stepText: string | undefined, message: string | undefined): Ending | undefined {
  const step = stepText === undefined ? 'A hook' : `The step "${stepText}"`;
  const ending = (outcome: Ending['outcome'], summary: string): Ending => ({ outcome, finding: { summary } });
  if (status === 'PASSED') return undefined;
  if (status === 'SKIPPED') return ending('not-applicable', `${step} skipped the scenario.`);
  if (status === 'PENDING') return ending('inconclusive', `${step} is pending.`);
  if (status === 'UNDEFINED') return ending('error', `${step} is not defined.`);
  if (status === 'AMBIGUOUS') return ending('error', `${step} matches more than one definition.`);
  return ending('error', `${step} failed: ${message?.split('\n')[0]}`);
}

function milliseconds({ seconds, nanos }: Timestamp | Duration): number {
  return Math.round(seconds * 1000 + nanos / 1e6);
}
