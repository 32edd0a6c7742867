import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { corePackages, packageFolder } from '../scripts/hl7-packages.js';
import { contenders, type Contender } from './validator-contenders.js';

/** One row of the speed table: our figure, and that of `@medplum/core` in the same run. */
export interface Comparison {
  work: string;
  unit: string;
  ours: number;
  theirs: number;
  /** Ours divided by theirs. */
  ratio: number;
  target: string;
  holds: boolean;
}

const examples = packageFolder(corePackages.R4);
const leftOut =
  /^(Bundle|Questionnaire|CapabilityStatement|CodeSystem|CompartmentDefinition|ConceptMap|ImplementationGuide|NamingSystem|OperationDefinition|SearchParameter|StructureDefinition|StructureMap|ValueSet)-/;
const rounds = 7;

/** Resources a second over HL7's small R4 examples, each parsed afresh from its text, with invariants on. */
export async function measureWarmValidation(): Promise<Comparison> {
  const texts = readdirSync(examples)
    .filter(
      (name) => /^[A-Z].*\.json$/.test(name) && !leftOut.test(name) && statSync(join(examples, name)).size < 50 * 1024,
    )
    .map((name) => readFileSync(join(examples, name), 'utf8'));
  const validators = { ours: await contenders.ours(), theirs: await contenders.theirs() };
  const pass = (who: Contender): void => texts.forEach((text) => validators[who](text));

  timeInTurns(pass);
  const seconds = timeInTurns(pass);
  const [ours, theirs] = [texts.length / seconds.ours, texts.length / seconds.theirs];
  const work = `Warm validation of ${texts.length} R4 examples`;
  return {
    work,
    unit: 'resources/s',
    ours,
    theirs,
    ratio: ours / theirs,
    target: 'at least 2',
    holds: ours >= 2 * theirs,
  };
}

/** Seconds from starting a new process to its verdict on one Patient. */
export function measureColdStart(): Comparison {
  const script = fileURLToPath(new URL('validator-first-verdict.js', import.meta.url));
  const patient = join(examples, 'Patient-example.json');
  const { ours, theirs } = timeInTurns((who) => execFileSync(process.execPath, [script, who, patient]));
  const work = 'A new process to its first verdict';
  return { work, unit: 's', ours, theirs, ratio: ours / theirs, target: 'at most 0.5', holds: ours <= 0.5 * theirs };
}

/** The median time of each. They take turns, so that a busy machine slows both alike. */
function timeInTurns(work: (who: Contender) => unknown): Record<Contender, number> {
  const times: Record<Contender, number[]> = { ours: [], theirs: [] };
  for (let round = 0; round < rounds; round++) {
    for (const who of ['ours', 'theirs'] as const) {
      const start = performance.now();
      work(who);
      times[who].push((performance.now() - start) / 1000);
    }
  }
  const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
  return { ours: median(times.ours), theirs: median(times.theirs) };
}
