import type { Finding, Outcome } from './model.js';

/** Thrown to end a scenario with an outcome other than `passed`. */
export abstract class OutcomeSignal extends Error {
  abstract readonly outcome: Exclude<Outcome, 'passed'>;
  readonly finding: Finding;

  constructor(finding: Finding | string) {
    super(typeof finding === 'string' ? finding : describeFinding(finding));
    this.finding = typeof finding === 'string' ? { summary: finding } : finding;
    this.name = new.target.name;
  }
}

/** The target broke the rule. */
export class Violation extends OutcomeSignal {
  readonly outcome = 'failed';
}

/** The rule could not be proven. Say what to add, or which role to leave out. */
export class Inconclusive extends OutcomeSignal {
  readonly outcome = 'inconclusive';
}

/** The rule is about something optional that the target does not do. */
export class NotApplicable extends OutcomeSignal {
  readonly outcome = 'not-applicable';
}

/** The harness could not do its part in this scenario. */
export class HarnessError extends OutcomeSignal {
  readonly outcome = 'error';
}

/** Nothing in the suite can be judged. It is reported once, and puts every scenario in error. */
export class SetupError extends HarnessError {}

/** A finding as labelled lines. `request` is the request line of its exchange. */
export function describeFinding(finding: Finding, request?: string): string {
  const { summary, expected, actual, where, details = [], omittedDetails } = finding;
  const labelled = Object.entries({ Expected: expected, Actual: actual, Where: where, Request: request })
    .filter(([, text]) => text !== undefined)
    .map(([label, text]) => `${`${label}:`.padEnd(10)}${text}`);
  const more = omittedDetails ? [`and ${omittedDetails} more`] : [];
  return [summary, ...labelled, ...[...details, ...more].map((detail) => `Also:     ${detail}`)].join('\n');
}
