import { examples, type CommandDefinition } from './command.js';

interface Flags {
  suite: string;
  fhirVersion?: string;
  out?: string;
}

export const defineDataset: CommandDefinition = (program) => {
  program
    .command('dataset')
    .description("Export a suite's synthetic test data, to load into your system in your own way")
    .requiredOption('--suite <name>', 'the suite')
    .option('--fhir-version <version>', 'for a suite of several versions (default: R4)')
    .option(
      '--out <path>',
      'a .json file for one Bundle, or a folder for a file per resource (default: standard output)',
    )
    .addHelpText('after', examples('dataset --suite zorgdomein --out zorgdomein.json'))
    .action(async ({ suite, fhirVersion, out }: Flags) => {
      const { exportDataset } = await import('../catalogue/export-dataset.js');
      process.stdout.write(await exportDataset(suite, fhirVersion, out));
    });
};
