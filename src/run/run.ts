import { packageVersion } from '../platform/package-files.js';
import { prepareOutputFolder, writeReports, type WrittenReports } from '../report/write-reports.js';
import type { RunResults } from '../results/model.js';
import { decideVerdict, exitCodes } from '../results/verdict.js';
import { listJobs } from './open-jobs.js';
import type { RunOptions } from './options.js';
import { runJob, type JobResult } from './run-job.js';

/** The content of `results.json`, with the exit code that the command would give and the reports that were written. */
export interface RunOutcome extends RunResults {
  exitCode: number;
  reports: WrittenReports;
}

/**
 * Runs suites against a target and writes the reports. It prints nothing.
 * Bad options throw a UsageError; a target that cannot be reached gives the verdict `error`.
 */
export async function run(options: RunOptions): Promise<RunOutcome> {
  const jobs = listJobs(options);
  const out = await prepareOutputFolder(options.out ?? 'reports');
  const startedAt = new Date();
  const jobResults: JobResult[] = [];
  for (const open of jobs) {
    const { job, close } = await open();
    jobResults.push(await runJob(job, { onProgress: options.onProgress }).finally(close));
  }
  const results = assembleResults(jobResults, options, startedAt);
  const reports = await writeReports(results, { out, html: options.html ?? true });
  return { ...results, exitCode: exitCodes[results.verdict], reports };
}

export function assembleResults(
  jobResults: readonly JobResult[],
  { tags, shard, strict = false }: Pick<RunOptions, 'tags' | 'shard' | 'strict'>,
  startedAt: Date,
): RunResults {
  const scenarios = jobResults.flatMap((result) => result.scenarios);
  return {
    formatVersion: 1,
    verdict: decideVerdict(scenarios, strict),
    partial: tags !== undefined || shard !== undefined,
    strict,
    tags,
    shard,
    harnessVersion: packageVersion(),
    startedAt: startedAt.toISOString(),
    finishedAt: new Date().toISOString(),
    suites: jobResults.map((result) => result.suite),
    scenarios,
    exchanges: jobResults.flatMap((result) => result.exchanges),
  };
}
