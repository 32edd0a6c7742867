import type { ReferenceSuite } from '../reference/reference-suite.js';
import { examples, type CommandDefinition } from './command.js';
import { portNumber } from './flag-values.js';
import { stopRequested } from './stop-signal.js';

interface Flags {
  suite: string;
  fhirVersion?: string;
  port?: number;
  fault?: string;
}

export const defineServe: CommandDefinition = (program) => {
  program
    .command('serve')
    .description("Start a suite's reference server on loopback, holding its test data")
    .option('--suite <name>', 'the suite whose system it plays', 'zorgdomein')
    .option('--fhir-version <version>', 'for a suite of several versions (default: R4)')
    .option('--port <number>', 'the port (default: any free one)', portNumber)
    .option('--fault <name>', 'misbehave in one way; "list --faults" shows them')
    .addHelpText('after', examples('serve --suite zorgdomein --port 8080 --fault first-episode-id-only'))
    .action(async (flags: Flags) => {
      const { startReferenceServer } = await import('../catalogue/reference-server.js');
      const { findSuite } = await import('../catalogue/registry.js');
      const { suite, reference } = findSuite(flags.suite);
      const stopped = stopRequested();
      const { baseUrl, close } = await startReferenceServer(flags);
      process.stdout.write(`${baseUrl}\n`);
      const command = [
        'xis-conformance run --suite',
        suite.name,
        '--base-url',
        baseUrl,
        '--writes',
        ...dataFlags(reference),
      ];
      process.stderr.write(`Test it with: ${command.join(' ')}\nStop it with Ctrl-C.\n`);
      await stopped;
      await close();
    });
};

function dataFlags({ existingData: { task, patient, cancelTask, options = {} } }: ReferenceSuite): string[] {
  const ids = Object.entries({ '--task': task, '--patient': patient, '--cancel-task': cancelTask });
  return [
    ...ids.flatMap(([flag, id]) => (id === undefined ? [] : [flag, id])),
    ...Object.entries(options).map(([name, value]) => `--option ${name}=${[value].flat().join(',')}`),
  ];
}
