import { counted, listed } from '../../platform/phrases.js';
import { formatTable, terminalSafe } from '../../platform/terminal-text.js';
import { ownPrefix } from './inputs.js';
import type { Verification } from './verify.js';

export function formatVerification(verification: Verification, hasGivenKey: boolean): string {
  const { manifest, problems, signedBy, comparedInputs, uncovered } = verification;
  if (problems.length > 0) {
    const table = formatTable(problems.map(({ kind, subject }) => [`  ${kind}:`, subject]));
    return terminalSafe(`Not verified: ${counted(problems.length, 'problem')}.\n${table}\n`);
  }
  const own = Object.keys(manifest.inputs).filter((name) => name.startsWith(ownPrefix));
  const lines = [
    `Verified: all ${Object.keys(manifest.outputs).length} files of the run of ${manifest.finishedAt} match the manifest.`,
    describeSignature(signedBy, hasGivenKey),
    comparedInputs
      ? 'The bundled features and profiles that the run used are those of this installation.'
      : `The features and profiles were not compared: that takes xis-conformance ${manifest.harnessVersion}.`,
    own.length > 0 && `The run also used files of its own: ${listed(own.map((name) => name.slice(ownPrefix.length)))}.`,
    uncovered.length > 0 && `Not covered, being there before the run: ${listed(uncovered)}.`,
  ];
  return terminalSafe(`${lines.filter(Boolean).join('\n')}\n`);
}

function describeSignature(signedBy: string | undefined, hasGivenKey: boolean): string {
  if (signedBy === undefined) return 'The manifest is not signed: whoever changes a file can rewrite the manifest too.';
  if (hasGivenKey) return `The manifest is signed with the given key (${signedBy}).`;
  return `The manifest is signed with the key that it names (${signedBy}). Add --public-key to check whose that is.`;
}
