import { formatSummary } from '../report/console-summary.js';
import type { RunOutcome } from '../run/conclude.js';

export function printSummary(outcome: RunOutcome): void {
  const { stdout } = process;
  stdout.write(formatSummary(outcome, outcome.reports, Boolean(stdout.isTTY) && stdout.hasColors()));
}
