import { groupBy } from '../platform/group-by.js';
import type { ScenarioResult } from '../results/model.js';
import type { SuiteRun } from '../results/suite-runs.js';
import { isBinding } from '../results/verdict.js';

/** The outcomes as a reader sees them: a failure that does not count towards the verdict is a warning. */
export const standings = ['passed', 'failed', 'warning', 'inconclusive', 'error', 'not-applicable'] as const;
export type Standing = (typeof standings)[number];

export const standingNames: Record<Standing, string> = {
  passed: 'Passed',
  failed: 'Failed',
  warning: 'Warning',
  inconclusive: 'Not proven',
  error: 'Harness error',
  'not-applicable': 'Not applicable',
};

export function standingOf(scenario: ScenarioResult, strict: boolean): Standing {
  return scenario.outcome === 'failed' && !isBinding(scenario, strict) ? 'warning' : scenario.outcome;
}

export function countStandings(scenarios: readonly ScenarioResult[], strict: boolean): Record<Standing, number> {
  const counts = Object.fromEntries(standings.map((standing) => [standing, 0])) as Record<Standing, number>;
  for (const scenario of scenarios) counts[standingOf(scenario, strict)] += 1;
  return counts;
}

/** `120 passed, 2 failed, 1 warning`. */
export function describeCounts(scenarios: readonly ScenarioResult[], strict: boolean): string {
  const counts = countStandings(scenarios, strict);
  const describe = (standing: Standing): string => {
    const plural = counts[standing] > 1 && (standing === 'warning' || standing === 'error') ? 's' : '';
    return `${counts[standing]} ${standingNames[standing].toLowerCase()}${plural}`;
  };
  return standings
    .filter((standing) => counts[standing] > 0)
    .map(describe)
    .join(', ');
}

/** One missing patient leaves dozens of scenarios unproven, so reports say each cause once. */
export function groupByCause(runs: readonly SuiteRun[], standing: Standing): Map<string, ScenarioResult[]> {
  const causes = runs.flatMap(({ suite, scenarios }) =>
    scenarios
      .filter(({ outcome }) => outcome === standing)
      .map((scenario) => {
        const { finding, message } = scenario;
        return {
          scenario,
          cause: standing === 'error' ? (suite.setupProblem ?? message) : (finding?.summary ?? message),
        };
      }),
  );
  const groups = [...groupBy(causes, ({ cause }) => cause)];
  return new Map(groups.map(([cause, group]) => [cause, group.map(({ scenario }) => scenario)]));
}

export function requirementsOf(scenarios: readonly ScenarioResult[]): string[] {
  return [...new Set(scenarios.map(({ requirement }) => requirement))];
}
