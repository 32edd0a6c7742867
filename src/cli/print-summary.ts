import { formatSummary } from '../report/console-summary.js';
import type { WrittenReports } from '../report/write-reports.js';
import type { RunResults } from '../results/model.js';

export function printSummary(results: RunResults, reports: WrittenReports): void {
  const { stdout } = process;
  stdout.write(formatSummary(results, reports, Boolean(stdout.isTTY) && stdout.hasColors()));
}
