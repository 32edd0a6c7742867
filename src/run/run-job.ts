import { planScenarios, type PlannedScenario } from '../catalogue/plan.js';
import type { Exchange } from '../results/exchange.js';
import type { Requirement, ScenarioResult, SuiteResult } from '../results/model.js';
import { driveCucumber, narrowPlan } from './drive-cucumber.js';
import type { Job } from './job.js';
import type { ObservedScenario } from './message-reader.js';
import { closeSession, openSession, runPreflight, type LiveSession } from './open-session.js';
import type { Progress } from './options.js';
import { notRun, toScenarioResult } from './scenario-result.js';
import { loadStepLibrary } from './step-library.js';

export interface JobResult {
  suite: SuiteResult;
  scenarios: ScenarioResult[];
  exchanges: Exchange[];
  /** What the outcomes rest on: the features, the user's steps, and the user's definitions. */
  inputs: Pick<Job, 'featureFiles' | 'stepFiles' | 'definitions'>;
}

export interface JobHooks {
  /** Narrows the plan, beside tags and shards. */
  select?: (requirement: Requirement) => boolean;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Runs one suite against one target. Every planned scenario is in the result, also when set-up fails. */
export async function runJob(job: Job, { select = () => true, onProgress }: JobHooks = {}): Promise<JobResult> {
  const live = await openSession(job);
  const { session } = live;
  let scenarios: ScenarioResult[];
  try {
    const plan = await narrowPlan(planScenarios(job.suite, session.fhirVersion, job.featureFiles), job);
    scenarios = await runPlan(
      plan.filter(({ requirement }) => select(requirement)),
      job,
      live,
      onProgress,
    );
  } finally {
    await closeSession(live);
  }
  const exchanges = [...session.connection.recorder.exchanges.values()];
  const { featureFiles, stepFiles, definitions } = job;
  return { suite: describeSuite(job, live), scenarios, exchanges, inputs: { featureFiles, stepFiles, definitions } };
}

async function runPlan(
  plan: readonly PlannedScenario[],
  { roles, stepFiles, parallel }: Job,
  live: LiveSession,
  onProgress: JobHooks['onProgress'],
): Promise<ScenarioResult[]> {
  const { suite, fhirVersion, runId, connection } = live.session;
  const resultOf = (planned: PlannedScenario, observed: ObservedScenario): ScenarioResult =>
    toScenarioResult(planned, observed, connection.recorder);
  const claimed = new Set(plan.filter(({ requirement: { role } }) => role === undefined || roles.includes(role)));
  const results = new Map<PlannedScenario, ScenarioResult>();

  const library = await loadStepLibrary(stepFiles);
  if (claimed.size > 0) await runPreflight(live);
  if (claimed.size > 0 && !live.setupError) {
    const title = `${suite.title} (${fhirVersion})`;
    onProgress?.({ title, done: 0, total: claimed.size });
    const onScenario = (planned: PlannedScenario, observed: ObservedScenario): void => {
      const scenario = resultOf(planned, observed);
      results.set(planned, scenario);
      if (!live.setupError) onProgress?.({ title, done: results.size, total: claimed.size, scenario });
    };
    await driveCucumber([...claimed], { library, runId, parallel, onScenario });
  }

  return plan.map((planned) => {
    if (!claimed.has(planned)) {
      const summary = `The role "${planned.requirement.role}" is not claimed.`;
      return resultOf(planned, notRun({ outcome: 'not-applicable', finding: { summary } }));
    }
    // What passed before the set-up problem showed may have passed because of it, as a refusal does.
    const finding = live.setupError?.finding ?? { summary: 'Cucumber did not run this scenario.' };
    return (
      (live.setupError ? undefined : results.get(planned)) ?? resultOf(planned, notRun({ outcome: 'error', finding }))
    );
  });
}

function describeSuite(
  { suite, target, isReference, roles, data }: Job,
  { session, setupError }: LiveSession,
): SuiteResult {
  const { recorder } = session.connection;
  const problem = setupError && recorder.redactFinding(setupError.finding);
  return {
    name: suite.name,
    title: suite.title,
    fhirVersion: session.fhirVersion,
    baseUrl: target.baseUrl,
    reference: isReference,
    roles: [...roles],
    dataMode: data.seed ? 'seeded' : 'existing',
    writes: target.writes,
    setupProblem:
      problem && [problem.summary, problem.actual && `It answered ${problem.actual}.`].filter(Boolean).join(' '),
    notices: [...session.notices.values()]
      .map((notice) => ({ ...notice, text: recorder.redactFinding({ summary: notice.text }).summary }))
      .sort((a, b) => a.text.localeCompare(b.text)),
    coverage: [...session.coverage.values()].sort((a, b) => a.title.localeCompare(b.title)),
  };
}
