import { bundledFeatureFiles, planScenarios } from '../catalogue/plan.js';
import { deviationsOf } from '../catalogue/reference-server.js';
import { findSuites } from '../catalogue/registry.js';
import { inEachVersion } from '../catalogue/versions.js';
import { counted } from '../platform/phrases.js';
import { variation, type Deviation } from '../reference/reference-suite.js';
import type { DataMode } from '../results/model.js';
import { formatProof, type Proof, type ProofRow } from './proof.js';
import { proveSenders, type SenderProof } from './senders/prove-senders.js';
import { dataModes, tryFault, tryVariation, type Subject, type Trial } from './trial.js';

export interface SelftestOptions {
  suite?: string | undefined;
  fhirVersion?: string | undefined;
  /** Run the whole suite on each fault, instead of only the requirements meant for it. */
  full?: boolean | undefined;
}

interface Output {
  stdout: NodeJS.WritableStream;
  stderr: NodeJS.WritableStream & { isTTY?: boolean };
}

// The control: without it, a requirement that always fails would seem to catch its fault.
const noDeviation = { ...variation('(none)', 'The reference server as it is', () => ({})), gate: {} };

/** Prints a table for each suite, and gives whether everything holds. */
export async function selftest(options: SelftestOptions, { stdout, stderr }: Output): Promise<boolean> {
  const proofs: Proof[] = [];
  const ofSenders: SenderProof[] = [];
  for (const subject of inEachVersion(findSuites(options.suite), options.fhirVersion)) {
    const show = (text: string): void => void (stderr.isTTY && stderr.write(`\r\x1b[K${text}`));
    const proof = await proveSuite(subject, options.full ?? false, show);
    show('');
    stdout.write(`${formatProof(proof)}\n\n`);
    proofs.push(proof);
    const senderProof = await proveSenders(subject.suite.name, options.full);
    if (senderProof) stdout.write(`${senderProof.text}\n\n`);
    if (senderProof) ofSenders.push(senderProof);
  }
  const problems = [...proofs, ...ofSenders].flatMap((proof) => proof.problems);
  const faults = counted([...proofs, ...ofSenders].flatMap<unknown>((proof) => proof.faults).length, 'fault');
  const legal = [
    ...proofs.flatMap((proof) => proof.variations.slice(1)),
    ...ofSenders.flatMap((proof) => proof.variations),
  ];
  const variations = counted(legal.length, 'legal variation');
  stdout.write(
    problems.length === 0
      ? `The selftest holds: ${faults} caught, ${variations} passed, and every "must" requirement catches a fault.\n`
      : `The selftest does not hold: ${counted(problems.length, 'problem')}, listed above.\n`,
  );
  return problems.length === 0;
}

export async function proveSuite(subject: Subject, isFull: boolean, show: (text: string) => void): Promise<Proof> {
  const { suite, fhirVersion } = subject;
  const title = `${suite.title} (${fhirVersion})`;
  const deviations = await deviationsOf(subject, fhirVersion);
  const tryEach = async <T extends Deviation>(
    list: T[],
    attempt: (one: T, mode: DataMode) => Promise<Trial>,
  ): Promise<ProofRow[]> => {
    const rows: ProofRow[] = [];
    for (const deviation of list) {
      show(`${title}: ${rows.length + 1}/${list.length} ${deviation.name}`);
      const trials: ProofRow['trials'] = {};
      for (const mode of deviation.modes ?? dataModes) trials[mode] = await attempt(deviation, mode);
      rows.push({ name: deviation.name, trials });
    }
    return rows;
  };
  const variations = await tryEach([noDeviation, ...deviations.variations], (one, mode) =>
    tryVariation(subject, one, mode),
  );
  const faults = await tryEach(deviations.faults, (one, mode) => tryFault(subject, one, mode, isFull));

  const catchers = new Set(
    faults.flatMap(({ trials }) =>
      Object.values(trials).flatMap(({ failures }) => failures.map(({ requirement }) => requirement)),
    ),
  );
  const musts = planScenarios(suite, fhirVersion, bundledFeatureFiles(suite)).filter(
    ({ requirement }) => requirement.level === 'must',
  );
  const idle = [...new Set(musts.map(({ requirement }) => requirement.requirement))].filter((id) => !catchers.has(id));
  const problems = [
    ...[...faults, ...variations].flatMap(({ name, trials }) =>
      Object.entries(trials).flatMap(([mode, trial]) =>
        trial.problems.map((problem) => `${name}, ${mode} data: ${problem}`),
      ),
    ),
    ...idle.map((id) => `${id} is a "must" that catches no fault`),
  ];
  return { title, faults, variations, problems };
}
