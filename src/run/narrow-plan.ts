import type { PlannedScenario } from '../catalogue/plan.js';
import { groupBy } from '../platform/group-by.js';
import { messageOf, UsageError } from '../platform/usage-error.js';
import { isSerial, selectedByCucumber } from './drive-cucumber.js';
import type { Job } from './job.js';

/** The scenarios that Cucumber's own tag filter and sharding leave. */
export async function narrowPlan(plan: PlannedScenario[], { tags, shard }: Job): Promise<PlannedScenario[]> {
  const tagged = tags === undefined ? plan : await takeTagged(plan, tags);
  return shard === undefined ? tagged : takeShard(tagged, shard);
}

function takeTagged(plan: readonly PlannedScenario[], tagExpression: string): Promise<PlannedScenario[]> {
  return selectedByCucumber(plan, { tagExpression }).catch((error: unknown) => {
    throw new UsageError(`--tags takes an expression such as "@must and not @receiver". ${messageOf(error)}`);
  });
}

// The `@serial` scenarios of a feature build on each other, so Cucumber deals out only the first and the rest follow.
async function takeShard(plan: readonly PlannedScenario[], shard: string): Promise<PlannedScenario[]> {
  const unitOf = (planned: PlannedScenario): unknown => (isSerial(planned) ? planned.written.file : planned);
  const leaders = [...groupBy(plan, unitOf).values()].flatMap((unit) => unit.slice(0, 1));
  const dealt = new Set((await selectedByCucumber(leaders, { shard })).map(unitOf));
  return plan.flatMap((planned, position) =>
    dealt.has(unitOf(planned)) ? [{ ...planned, requirement: { ...planned.requirement, position } }] : [],
  );
}
