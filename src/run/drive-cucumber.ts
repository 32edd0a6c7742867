import { resolve } from 'node:path';
import { Writable } from 'node:stream';
import { runCucumber, type IRunOptions, type ISupportCodeLibrary } from '@cucumber/cucumber/api';
import type { PlannedScenario } from '../catalogue/plan.js';
import { groupBy } from '../platform/group-by.js';
import { MessageReader, type ObservedScenario } from './message-reader.js';
import { literalPattern, loadStepLibrary, noSources } from './step-library.js';

export interface CucumberRun {
  library: ISupportCodeLibrary;
  runId: string;
  parallel: number;
  onScenario(planned: PlannedScenario, observed: ObservedScenario): void;
}

type Filters = Partial<Pick<IRunOptions['sources'], 'tagExpression' | 'shard'>>;

export function isSerial({ written }: PlannedScenario): boolean {
  return written.tags.includes('serial');
}

/** What Cucumber would run under these filters. Found by a dry run, since its `loadSources` does not shard. */
export async function selectedByCucumber(
  plan: readonly PlannedScenario[],
  filters: Filters,
): Promise<PlannedScenario[]> {
  const selected = new Set<PlannedScenario>();
  const onScenario = (planned: PlannedScenario): void => void selected.add(planned);
  await runLane(plan, { library: await loadStepLibrary([]), runId: '', parallel: 1, onScenario }, filters);
  return plan.filter((planned) => selected.has(planned));
}

/**
 * Runs scenarios in several lanes of one process, so that they share reads and limits; Cucumber's own parallel
 * mode starts processes that could not. Those tagged `@serial` run afterwards, alone and in order.
 */
export async function driveCucumber(plan: readonly PlannedScenario[], run: CucumberRun): Promise<void> {
  const free = plan.filter((planned) => !isSerial(planned));
  const lanes = Array.from({ length: run.parallel }, (_, lane) =>
    free.filter((_, index) => index % run.parallel === lane),
  );
  // Cucumber listens for uncaught exceptions during each step, and Node warns above ten listeners.
  process.setMaxListeners(process.getMaxListeners() + run.parallel);
  await Promise.all(lanes.map((lane) => runLane(lane, run))).finally(() => {
    process.setMaxListeners(process.getMaxListeners() - run.parallel);
  });
  await runLane(plan.filter(isSerial), run);
}

async function runLane(
  lane: readonly PlannedScenario[],
  { library, runId, onScenario }: CucumberRun,
  dryRunOf?: Filters,
): Promise<void> {
  if (lane.length === 0) return;
  const byPlace = new Map(lane.map((planned) => [placeOf(planned.written.file, planned.written.line), planned]));
  const reader = new MessageReader((uri, line, observed) => {
    const planned = byPlace.get(placeOf(uri, line));
    if (planned) onScenario(planned, observed);
  });
  const options: IRunOptions = {
    sources: { ...noSources, paths: pathsOf(lane), ...dryRunOf },
    support: library,
    runtime: {
      dryRun: dryRunOf !== undefined,
      failFast: false,
      filterStacktraces: false,
      parallel: 0,
      retry: 0,
      retryTagFilter: '',
      strict: true,
      worldParameters: { runId },
    },
    formats: { stdout: 'summary', files: {}, publish: false, options: {} },
  };
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  await runCucumber(options, { stdout: silence, stderr: silence, env: {} }, (message) => reader.read(message));
}

function pathsOf(scenarios: readonly PlannedScenario[]): string[] {
  const byFile = groupBy(scenarios, ({ written }) => written.file);
  return [...byFile].map(([file, own]) => [literalPattern(file), ...own.map(({ written }) => written.line)].join(':'));
}

function placeOf(file: string, line: number): string {
  return `${resolve(file)}:${line}`;
}
