import { examples, type CommandDefinition } from './command.js';

interface Flags {
  suite?: string;
  fhirVersion?: string;
  faults?: boolean;
}

export const defineList: CommandDefinition = (program) => {
  program
    .command('list')
    .description('Show the suites with their roles, options and requirements')
    .option('--suite <a,b>', 'only these suites')
    .option('--fhir-version <version>', 'only this FHIR version')
    .option('--faults', "show the reference server's faults and legal variations instead")
    .addHelpText('after', examples('list --suite zorgdomein'))
    .action(async ({ suite, fhirVersion, faults }: Flags) => {
      const { listDeviations, listRequirements } = await import('../catalogue/listing.js');
      process.stdout.write(`${await (faults ? listDeviations : listRequirements)(suite, fhirVersion)}\n`);
    });
};
