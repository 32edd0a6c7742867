import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunResults } from '../src/results/model.js';
import { resultsIn, type Comparison } from './timing.js';

/** One run of the command on a cohort. */
interface CohortRun {
  encounters: number;
  /** From starting the process to its exit. */
  seconds: number;
  /** Peak resident set size, in millions of bytes. */
  peakMegabytes: number;
  /** The run counted them all, and its one failure is the defect in the last. */
  checkedAll: boolean;
}

const command = fileURLToPath(new URL('../src/cli/main.js', import.meta.url));
const memoryProbe = new URL('report-peak-memory.js', import.meta.url).href;

/** Runs the Pacmed suite on a paged historic cohort and on one ten times its size, each in a process of its own. */
export async function measureCohort(size = 100_000): Promise<Comparison> {
  const server = fork(fileURLToPath(new URL('cohort-server.js', import.meta.url)));
  try {
    const [port] = (await once(server, 'message')) as [number];
    const [small, large] = [runOn(port, size / 10), runOn(port, size)];
    const ratio = large.seconds / small.seconds;
    return {
      work: `A Pacmed cohort of ${size.toLocaleString('en')} encounters, beside ${small.encounters.toLocaleString('en')}`,
      unit: 's',
      ours: large.seconds,
      theirs: small.seconds,
      remark: `${Math.round(large.peakMegabytes)} MB`,
      ratio,
      target: 'at most 11, under 400 MB, every encounter checked',
      holds: ratio <= 11 && large.peakMegabytes < 400 && small.checkedAll && large.checkedAll,
    };
  } finally {
    server.kill();
  }
}

function runOn(port: number, encounters: number): CohortRun {
  const out = mkdtempSync(join(tmpdir(), 'xis-bench-'));
  const target = ['--suite', 'pacmed', '--role', 'historic', '--base-url', `http://127.0.0.1:${port}/${encounters}`];
  try {
    const start = performance.now();
    const { status, output } = spawnSync(
      process.execPath,
      ['--import', memoryProbe, command, 'run', ...target, '--no-html', '--out', out],
      { stdio: ['ignore', 'ignore', 'pipe', 'pipe'], encoding: 'utf8' },
    );
    const seconds = (performance.now() - start) / 1000;
    if (status === null || status === 2) throw new Error(`The run on ${encounters} encounters broke off. ${output[2]}`);
    const results = resultsIn(out);
    return { encounters, seconds, peakMegabytes: Number(output[3]) / 1e6, checkedAll: checkedAll(results, encounters) };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function checkedAll({ scenarios, suites }: RunResults, encounters: number): boolean {
  const [failure, ...others] = scenarios.filter(({ outcome }) => outcome === 'failed');
  return (
    others.length === 0 &&
    failure?.id === 'PAC-HIS-T[pacmed-location-gap]' &&
    failure.finding?.where?.endsWith(` Encounter/${encounters}`) === true &&
    suites[0]?.coverage[0]?.resources === encounters
  );
}
