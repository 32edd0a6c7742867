import { prepareConclusion, type RunOutcome } from './conclude.js';
import { listJobs } from './open-jobs.js';
import type { RunOptions } from './options.js';
import { runJob, type JobResult } from './run-job.js';

/**
 * Runs suites against a target and writes the reports. It prints nothing.
 * Bad options throw a UsageError; a target that cannot be reached gives the verdict `error`.
 */
export async function run(options: RunOptions): Promise<RunOutcome> {
  const jobs = listJobs(options);
  const conclude = await prepareConclusion(options);
  const jobResults: JobResult[] = [];
  for (const open of jobs) {
    const { job, close } = await open();
    jobResults.push(await runJob(job, { onProgress: options.onProgress }).finally(close));
  }
  return conclude(jobResults, { tags: options.tags, shard: options.shard });
}
