import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../platform/usage-error.js';
import { mergeShards } from '../results/merge.js';
import { readResults } from '../results/read-stored.js';
import { resultsSchema } from '../results/schema.js';
import { preparePublication, type ReportOptions, type RunOutcome } from './publish.js';

/** Joins the report folders of all shards of a run, and writes the reports that a plain run would. */
export async function merge(paths: readonly string[], options: ReportOptions): Promise<RunOutcome> {
  const shards = paths.map((path) => ({ path, results: readResults(path, resultsSchema) }));
  const merged = mergeShards(shards);
  refuseOverwriting(paths, options.out ?? 'reports');
  const publish = await preparePublication(options);
  return publish(merged);
}

function refuseOverwriting(paths: readonly string[], out: string): void {
  const folders = paths.map((path) => realpathSync(statSync(path).isDirectory() ? path : dirname(path)));
  if (existsSync(out) && folders.includes(realpathSync(out))) {
    throw new UsageError(`"${out}" holds one of the shards, which would be lost. Choose another folder with --out.`);
  }
}
