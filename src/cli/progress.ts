import type { Progress } from '../run/options.js';

const quietPeriodMs = 5000;

/** One line that updates on a terminal. In a log: a line for each suite, and one now and then while it is slow. */
export function showProgress(stream: NodeJS.WriteStream): (progress: Progress) => void {
  let failed = 0;
  let lastLineAt = Date.now();
  return ({ title, done, total, scenario }) => {
    failed = done === 0 ? 0 : failed + Number(scenario?.outcome === 'failed');
    const line = `${title}: ${done}/${total} scenarios${failed > 0 ? `, ${failed} failed` : ''}`;
    if (stream.isTTY) {
      stream.write(`\r\x1b[K${line}${done === total ? '\n' : ''}`);
    } else if (done === total || Date.now() - lastLineAt > quietPeriodMs) {
      stream.write(`${line}\n`);
      lastLineAt = Date.now();
    }
  };
}
