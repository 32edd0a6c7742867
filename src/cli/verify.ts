import { examples, type CommandDefinition } from './command.js';

export const defineVerify: CommandDefinition = (program, exit) => {
  program
    .command('verify')
    .description('Check that a report folder is as its run left it')
    .argument('<folder>', 'the folder with manifest.json')
    .option('--public-key <file>', 'demand a signature by this PEM public key or certificate')
    .addHelpText('after', '\nExit codes: 0 intact, 1 a changed, missing or added file or a wrong signature, 2 error.')
    .addHelpText('after', examples('verify reports --public-key vendor.pub.pem'))
    .action(async (folder: string, { publicKey }: { publicKey?: string }) => {
      const { loadPublicKey } = await import('../report/integrity/keys.js');
      const { verifyReports } = await import('../report/integrity/verify.js');
      const { formatVerification } = await import('../report/integrity/verification-summary.js');
      const key = publicKey === undefined ? undefined : loadPublicKey(publicKey);
      const verification = await verifyReports(folder, key);
      process.stdout.write(formatVerification(verification, key !== undefined));
      exit(verification.problems.length > 0 ? 1 : 0);
    });
};
