import { messageOf, UsageError } from '../platform/usage-error.js';
import type { Finding, Level, Outcome } from '../results/model.js';
import { OutcomeSignal } from '../results/signals.js';

/** The attachment through which a step tells the run more than Cucumber's status can. */
export const stepRecordMediaType = 'application/x.xis-conformance.step+json';

export interface StepRecord {
  exchangeIds: string[];
  omittedExchanges?: number;
  ending?: Ending;
  /** Replaces the scenario's tagged level. */
  level?: Level;
}

/** How a step ended its scenario. */
export interface Ending {
  outcome: Exclude<Outcome, 'passed'>;
  finding: Finding;
}

interface AssertionFailure extends Error {
  expected?: unknown;
  actual?: unknown;
}

/** Reads what a step threw. A failed assertion is the target's failure, shown by the scenario's latest exchange. */
export function endingOf(error: unknown, latestExchangeId: string | undefined): Ending {
  if (error instanceof OutcomeSignal) return { outcome: error.outcome, finding: error.finding };
  if (error instanceof Error && error.name === 'AssertionError') {
    const { message, expected, actual } = error as AssertionFailure;
    const compared = expected === undefined ? {} : { expected: show(expected), actual: show(actual) };
    // Chai appends its own comparison to a message of ours; the labelled lines already say that.
    const summary = expected === undefined ? message : message.replace(/(?<=\.): expected .*/s, '');
    return { outcome: 'failed', finding: { summary, ...compared, exchangeId: latestExchangeId } };
  }
  const summary = error instanceof UsageError ? error.message : `The step itself failed: ${messageOf(error)}`;
  return { outcome: 'error', finding: { summary } };
}

function show(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'nothing');
}
