import { createColors } from 'picocolors';
import { counted, listed } from '../platform/phrases.js';
import { indent, terminalSafe } from '../platform/terminal-text.js';
import { outcomes, type RunResults, type ScenarioResult, type Verdict } from '../results/model.js';
import { countOutcomes, isBinding } from '../results/verdict.js';
import type { WrittenReports } from './write-reports.js';

type Colours = ReturnType<typeof createColors>;

const verdictColours = { conformant: 'green', 'not-conformant': 'red', incomplete: 'yellow', error: 'red' } as const;

/** The verdict first, then what to fix, then where the reports are. */
export function formatSummary(results: RunResults, reports: WrittenReports, useColour: boolean): string {
  const colours = createColors(useColour);
  const setupProblems = results.suites.flatMap(({ setupProblem }) => setupProblem ?? []);
  const judged = results.scenarios.filter(({ suite, fhirVersion }) =>
    results.suites.some((run) => run.name === suite && run.fhirVersion === fhirVersion && !run.setupProblem),
  );
  const withOutcome = (outcome: string): ScenarioResult[] => judged.filter((scenario) => scenario.outcome === outcome);
  const binding = (scenario: ScenarioResult): boolean => isBinding(scenario, results.strict);
  const notices = new Set(results.suites.flatMap((suite) => suite.notices.map(({ text }) => text)));

  const sections = [
    headline(results, colours),
    ...setupProblems.map(terminalSafe),
    ...withOutcome('failed')
      .filter(binding)
      .map((scenario) => failure(colours.red('FAILED'), scenario, colours)),
    ...byCause(withOutcome('error'), colours.red('ERROR'), colours),
    ...byCause(withOutcome('inconclusive'), colours.yellow('NOT PROVEN'), colours),
    ...withOutcome('failed')
      .filter((scenario) => !binding(scenario))
      .map((scenario) => failure(colours.yellow('WARNING'), scenario, colours)),
    [...notices].map((text) => colours.dim(`Note: ${terminalSafe(text)}`)).join('\n'),
    [...reports.files.map(({ label, path }) => `${`${label}:`.padEnd(15)}${path}`), ...reports.problems].join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function headline({ verdict, partial, scenarios, strict }: RunResults, colours: Colours): string {
  const title = colours.bold(colours[verdictColours[verdict]](`Verdict: ${verdict}${partial ? ' (partial run)' : ''}`));
  if (scenarios.length === 0) return `${title}\nNo scenario was selected. Check --tags, --shard and --features.`;
  const warnings = scenarios.filter((scenario) => scenario.outcome === 'failed' && !isBinding(scenario, strict)).length;
  const counts = countOutcomes(scenarios);
  const parts = outcomes
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => {
      const remark = outcome === 'failed' && warnings > 0 ? ` (${warnings} of them only a warning)` : '';
      return `${counts[outcome]} ${outcome === 'error' ? 'in error' : outcome.replace('-', ' ')}${remark}`;
    });
  return `${title}\n${counted(scenarios.length, 'scenario')}: ${parts.join(', ')}${explanation(verdict, counts.inconclusive)}`;
}

function explanation(verdict: Verdict, inconclusive: number): string {
  return verdict === 'incomplete' && inconclusive === 0 ? '\nNo "must" requirement passed, so nothing is proven.' : '';
}

function failure(
  label: string,
  { requirement, level, name, message, fix, fhirVersion, id }: ScenarioResult,
  colours: Colours,
): string {
  const version = id.endsWith(`@${fhirVersion}`) ? `, ${fhirVersion}` : '';
  const body = terminalSafe(fix === undefined ? message : `${message}\nFix:      ${fix}`);
  return `${label} ${colours.bold(requirement)} (${level}${version}) ${terminalSafe(name)}\n${indent(body, 2)}`;
}

// One missing patient leaves dozens of scenarios unproven: say each cause once.
function byCause(scenarios: readonly ScenarioResult[], label: string, colours: Colours): string[] {
  const causes = new Map<string, Set<string>>();
  for (const { finding, message, outcome, requirement } of scenarios) {
    const cause = outcome === 'error' ? message : (finding?.summary ?? message);
    causes.set(cause, (causes.get(cause) ?? new Set<string>()).add(requirement));
  }
  return [...causes].map(
    ([cause, requirements]) =>
      `${label} ${colours.bold(listed([...requirements], 6))}\n${indent(terminalSafe(cause), 2)}`,
  );
}
