import { bundledFeatureFiles, planScenarios } from '../catalogue/plan.js';
import { deviationsOf } from '../catalogue/reference-server.js';
import { variation, type Deviation } from '../reference/reference-suite.js';
import type { DataMode } from '../results/model.js';
import { formatTables, type Proof, type ProofRow } from './proof.js';
import { dataModes, tryFault, tryVariation, type Subject, type Trial } from './trial.js';

/** Every deviation of a suite by name, with its trial if it can be tried in this data mode. */
export type ModeTrials = Record<'faults' | 'variations', Map<string, Trial | undefined>>;

// The control: without it, a requirement that always fails would seem to catch its fault.
const noDeviation = { ...variation('(none)', 'The reference server as it is', () => ({})), gate: {} };

export async function tryDeviations(subject: Subject, mode: DataMode, isFull: boolean): Promise<ModeTrials> {
  const { faults, variations } = await deviationsOf(subject, subject.fhirVersion);
  const tryEach = async <T extends Deviation>(
    list: T[],
    attempt: (one: T) => Promise<Trial>,
  ): Promise<ModeTrials['faults']> => {
    const trials: ModeTrials['faults'] = new Map();
    for (const one of list) {
      if (trials.has(one.name)) throw new Error(`Two deviations of ${subject.suite.name} are named ${one.name}.`);
      trials.set(one.name, (one.modes ?? dataModes).includes(mode) ? await attempt(one) : undefined);
    }
    return trials;
  };
  return {
    variations: await tryEach([noDeviation, ...variations], (one) => tryVariation(subject, one, mode)),
    faults: await tryEach(faults, (one) => tryFault(subject, one, mode, isFull)),
  };
}

/** Joins the trials of both data modes, and finds the `must` requirements that caught nothing. */
export async function proveSuite(subject: Subject, tryMode: (mode: DataMode) => Promise<ModeTrials>): Promise<Proof> {
  const [existing, seeded] = await Promise.all([tryMode('existing'), tryMode('seeded')]);
  const rowsOf = (kind: keyof ModeTrials): ProofRow[] =>
    [...existing[kind]].map(([name, trial]) => ({ name, trials: { existing: trial, seeded: seeded[kind].get(name) } }));
  const [faults, variations] = [rowsOf('faults'), rowsOf('variations')];
  const problems = [...faults, ...variations].flatMap(({ name, trials }) =>
    dataModes.flatMap((mode) => (trials[mode]?.problems ?? []).map((problem) => `${name}, ${mode} data: ${problem}`)),
  );
  return {
    title: `${subject.suite.title} (${subject.fhirVersion})`,
    tables: formatTables(faults, variations),
    faults: faults.length,
    variations: variations.length - 1,
    problems: [
      ...problems,
      ...idleRequirements(subject, faults).map((id) => `${id} is a "must" that catches no fault`),
    ],
  };
}

function idleRequirements({ suite, fhirVersion }: Subject, faults: readonly ProofRow[]): string[] {
  const catchers = new Set(faults.flatMap(({ trials }) => dataModes.flatMap((mode) => trials[mode]?.failures ?? [])));
  const musts = planScenarios(suite, fhirVersion, bundledFeatureFiles(suite))
    .map(({ requirement }) => requirement)
    .filter(({ level }) => level === 'must');
  return [...new Set(musts.map(({ requirement }) => requirement))].filter((id) => !catchers.has(id));
}
