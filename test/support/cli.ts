import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const cliPath = resolve('dist/src/cli/main.js');

/** An empty folder with a space in its name, removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xis test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function cli(args: string[], { env = {}, cwd = process.cwd() } = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((done) => {
    const options = { cwd, env: { ...process.env, GITHUB_STEP_SUMMARY: '', ...env }, maxBuffer: 1 << 26 };
    execFile(process.execPath, [cliPath, ...args], options, (error, stdout, stderr) =>
      done({ code: error ? Number(error.code) : 0, stdout, stderr }),
    );
  });
}

/** The `run` command with its reports in a scratch folder. */
export async function cliRun(args: string[], options = {}) {
  const out = scratchFolder();
  const ran = await cli(['run', '--out', out, ...args], options);
  const file = join(out, 'results.json');
  return { ...ran, out, results: existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined };
}
