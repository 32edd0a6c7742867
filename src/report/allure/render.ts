import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { excerpt } from '../../platform/phrases.js';
import { messageOf } from '../../platform/usage-error.js';

/** Renders `allure-results` into one HTML file. Gives a one-line remedy when that fails, as it does without Java. */
export async function renderAllureReport(resultsFolder: string, reportFolder: string): Promise<string | undefined> {
  const home = join(dirname(createRequire(import.meta.url).resolve('allure-commandline/package.json')), 'dist');
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  const args = ['generate', resultsFolder, '--single-file', '--clean', '--output', reportFolder];
  // Java is started directly: Allure's own launchers need a shell, and stumble over spaces in a path.
  const launch = [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    [join(home, 'lib', '*'), join(home, 'lib', 'config')].join(delimiter),
  ];
  try {
    await promisify(execFile)(java, [...launch, 'io.qameta.allure.CommandLine', ...args], {
      env: { ...process.env, APP_HOME: home, ALLURE_NO_ANALYTICS: 'true' },
    });
    return undefined;
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'Java was not found' : excerpt(messageOf(error));
    const command = `npx allure generate "${resultsFolder}" --single-file --output "${reportFolder}"`;
    return `No Allure page (${cause}). With Java and ALLURE_NO_ANALYTICS=true set, render it with: ${command}`;
  }
}
