import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../src/platform/package-files.js';
import type { RunResults } from '../src/results/model.js';

/** One row of the speed table: our figure, and the one that it is measured beside in the same run. */
export interface Comparison {
  work: string;
  unit: string;
  ours: number;
  theirs: number;
  /** Ours divided by theirs. */
  ratio: number;
  target: string;
  holds: boolean;
  /** A further figure that the target is about. */
  remark?: string;
}

/** The median seconds of each. They take turns, so that a busy machine slows both alike. */
export async function timeInTurns(
  rounds: number,
  work: Record<'ours' | 'theirs', () => unknown>,
): Promise<Record<'ours' | 'theirs', number>> {
  const times = { ours: [] as number[], theirs: [] as number[] };
  for (let round = 0; round < rounds; round++) {
    for (const who of ['ours', 'theirs'] as const) {
      const start = performance.now();
      await work[who]();
      times[who].push((performance.now() - start) / 1000);
    }
  }
  const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
  return { ours: median(times.ours), theirs: median(times.theirs) };
}

export async function runNode(args: string[], cwd?: string): Promise<void> {
  await promisify(execFile)(process.execPath, args, { cwd, maxBuffer: 1 << 26 });
}

/** The real command, in a process of its own. It must end `conformant`. */
export function runCommand(flags: string[], out: string): Promise<void> {
  return runNode([packagePath('dist', 'src', 'cli', 'main.js'), 'run', '--no-html', '--out', out, ...flags]);
}

export function resultsIn(out: string): RunResults {
  return JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as RunResults;
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'xis-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
