import { packageVersion } from '../platform/package-files.js';
import { prepareOutputFolder, writeReports, type WrittenReports } from '../report/write-reports.js';
import type { RunResults } from '../results/model.js';
import { decideVerdict, exitCodes } from '../results/verdict.js';
import type { JobResult } from './run-job.js';

export interface ReportOptions {
  /** Count a failed `should` as a `must`. */
  strict?: boolean | undefined;
  /** `reports` by default. */
  out?: string | undefined;
  /** False leaves out the HTML reports. */
  html?: boolean | undefined;
}

/** The content of `results.json`, with the exit code that the command would give and the reports that were written. */
export interface RunOutcome extends RunResults {
  exitCode: number;
  reports: WrittenReports;
}

/** What was run, beside its results. */
export interface RunFacts {
  tags?: string | undefined;
  shard?: string | undefined;
  interrupted?: boolean | undefined;
}

export type Conclude = (jobResults: readonly JobResult[], facts: RunFacts) => Promise<RunOutcome>;

/** Checks the report options before any work is done, and gives the function that ends the run. */
export async function prepareConclusion({
  strict = false,
  out = 'reports',
  html = true,
}: ReportOptions): Promise<Conclude> {
  const folder = await prepareOutputFolder(out);
  const startedAt = new Date().toISOString();
  return async (jobResults, { tags, shard, interrupted = false }) => {
    const scenarios = jobResults.flatMap((result) => result.scenarios);
    const results: RunResults = {
      formatVersion: 1,
      verdict: decideVerdict(scenarios, strict),
      partial: tags !== undefined || shard !== undefined,
      interrupted,
      strict,
      tags,
      shard,
      harnessVersion: packageVersion(),
      startedAt,
      finishedAt: new Date().toISOString(),
      suites: jobResults.map((result) => result.suite),
      scenarios,
      exchanges: jobResults.flatMap((result) => result.exchanges),
    };
    const reports = await writeReports(results, { out: folder, html });
    return { ...results, exitCode: exitCodes[results.verdict], reports };
  };
}
