import { listed } from '../platform/phrases.js';
import { formatTable } from '../platform/terminal-text.js';
import type { DataMode } from '../results/model.js';
import { dataModes, type Trial } from './trial.js';

/** What the selftest found for one suite in one FHIR version. */
export interface Proof {
  title: string;
  faults: ProofRow[];
  /** The first is the server with no deviation at all. */
  variations: ProofRow[];
  problems: string[];
}

export interface ProofRow {
  name: string;
  trials: Partial<Record<DataMode, Trial>>;
}

export function formatProof({ title, faults, variations, problems }: Proof): string {
  const table = (heading: string[], rows: ProofRow[], cell: (trial: Trial) => string): string =>
    formatTable([
      heading,
      ...rows.map(({ name, trials }) => [name, ...dataModes.map((mode) => (trials[mode] ? cell(trials[mode]) : '-'))]),
    ]);
  const catchers = ({ failures, problems: missed }: Trial): string =>
    missed.length > 0 ? 'MISSED' : listed([...new Set(failures.map(({ requirement }) => requirement))], 3);
  return [
    title,
    table(['Fault', 'Caught with existing data', 'Caught with seeded data'], faults, catchers),
    table(['Legal variation', 'Existing data', 'Seeded data'], variations, (trial) =>
      trial.problems.length > 0 ? 'FAILS' : 'passes',
    ),
    problems.map((problem) => `Problem: ${problem}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
