import { homedir } from 'node:os';
import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../platform/package-files.js';
import type { ScenarioResult } from '../results/model.js';

/** An error in a step may name files on this machine, and the reports leave the building. */
export function hideLocalPaths(scenario: ScenarioResult): ScenarioResult {
  const { outcome, message, finding } = scenario;
  if (outcome !== 'error') return scenario;
  return {
    ...scenario,
    message: hide(message),
    finding: finding && { ...finding, summary: hide(finding.summary), details: finding.details?.map(hide) },
  };
}

function hide(text: string): string {
  const prefixes = [packagePath(), process.cwd(), homedir()]
    .filter((folder) => folder !== dirname(folder))
    .sort((a, b) => b.length - a.length)
    .flatMap((folder) => [`${pathToFileURL(folder).href}/`, folder + sep]);
  // Only where a path starts: a folder such as /app/ can also be part of a target's URL.
  const pattern = prefixes.map((prefix) => prefix.replace(/[^\w]/g, '\\$&')).join('|');
  return text.replace(new RegExp(`(?<![\\w/\\]])(?:${pattern})`, 'g'), '');
}
