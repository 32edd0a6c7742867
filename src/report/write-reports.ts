import { access, constants, mkdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { messageOf, UsageError } from '../platform/usage-error.js';
import { writeAtomically } from '../platform/write-atomically.js';
import type { RunResults } from '../results/model.js';
import { renderAllureReport } from './allure/render.js';
import { writeAllureResults } from './allure/write-results.js';

export interface WrittenReports {
  /** Absolute paths, by what they are. */
  files: { label: string; path: string }[];
  /** Reports that could not be made, each with its remedy. They never change the verdict. */
  problems: string[];
}

/** Done before the run, so that no work is lost to a folder that cannot be written. Gives its absolute path. */
export async function prepareOutputFolder(out: string): Promise<string> {
  try {
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
    return resolve(out);
  } catch (error) {
    throw new UsageError(`Cannot write reports to "${out}": ${messageOf(error)}. Choose another folder with --out.`);
  }
}

/** Replaces the reports in a folder and touches nothing else there. */
export async function writeReports(
  results: RunResults,
  { out, html }: { out: string; html: boolean },
): Promise<WrittenReports> {
  const [resultsFile, allureResults, allureReport] = [
    join(out, 'results.json'),
    join(out, 'allure-results'),
    join(out, 'allure-report'),
  ];
  const reports: WrittenReports = { files: [{ label: 'Results', path: resultsFile }], problems: [] };
  // Also with --no-html: an earlier run's page must not stand beside these results.
  await rm(allureReport, { recursive: true, force: true });
  await writeAtomically(resultsFile, `${JSON.stringify(results, null, 2)}\n`);
  await writeAllureResults(results, allureResults);
  if (html) {
    const problem = await renderAllureReport(allureResults, allureReport);
    if (problem === undefined) reports.files.push({ label: 'Allure report', path: join(allureReport, 'index.html') });
    else reports.problems.push(problem);
  }
  return reports;
}
