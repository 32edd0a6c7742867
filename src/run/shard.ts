import type { PlannedScenario } from '../catalogue/plan.js';
import { groupBy } from '../platform/group-by.js';

/**
 * Deals the plan out in turn, as Cucumber's `--shard` does; its `loadSources` ignores that option.
 * The `@serial` scenarios of a feature build on each other, so they are dealt as one.
 */
export function takeShard(plan: readonly PlannedScenario[], shard: string | undefined): PlannedScenario[] {
  if (shard === undefined) return [...plan];
  const [index = 1, total = 1] = shard.split('/').map(Number);
  const numbered = plan.map(({ requirement, written }, position) => ({
    requirement: { ...requirement, position },
    written,
  }));
  const units = groupBy(numbered, (planned) =>
    planned.written.tags.includes('serial') ? planned.written.file : planned,
  );
  return [...units.values()]
    .filter((_, turn) => turn % total === index - 1)
    .flat()
    .sort((a, b) => a.requirement.position - b.requirement.position);
}
