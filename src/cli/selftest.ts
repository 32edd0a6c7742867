import type { SelftestOptions } from '../selftest/selftest.js';
import { examples, type CommandDefinition } from './command.js';

export const defineSelftest: CommandDefinition = (program, exit) => {
  program
    .command('selftest')
    .description('Prove that each fault of the reference server is caught, and that each legal variation passes')
    .option('--suite <a,b>', 'only these suites')
    .option('--fhir-version <version>', 'only this FHIR version')
    .option('--full', 'run the whole suite on each fault, to see every requirement that catches it (slower)')
    .addHelpText('after', examples('selftest --suite zorgdomein'))
    .action(async (flags: SelftestOptions) => {
      const { selftest } = await import('../selftest/selftest.js');
      exit((await selftest(flags, process)) ? 0 : 1);
    });
};
