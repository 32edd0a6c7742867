import { readdirSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { readFeatureFile } from '../catalogue/feature-file.js';
import { findSuites } from '../catalogue/registry.js';
import { packagePath } from '../platform/package-files.js';
import { indent } from '../platform/terminal-text.js';
import { findOwnFiles } from './own-features.js';
import { loadStepLibrary } from './step-library.js';

export interface ListedStep {
  /** The folder under `steps/`, or `own`. */
  group: string;
  phrase: string;
  /** A use of it in a feature, with its keyword. */
  example: string | undefined;
}

const titles: Record<string, string> = {
  general: 'General steps',
  generated: 'Steps of generated features',
  own: 'Your own steps',
};

/** Every step, each with an example from the bundled features or the user's. */
export async function findSteps(ownFolder?: string): Promise<ListedStep[]> {
  const own = findOwnFiles(ownFolder);
  const { stepDefinitions } = await loadStepLibrary(own.stepFiles);
  const scenarios = [...everyBundledFeature(), ...own.featureFiles].flatMap(readFeatureFile);
  const uses = new Map(
    scenarios.flatMap(({ steps, stepTexts }) => stepTexts.map((text, index) => [text, steps[index] ?? text] as const)),
  );
  return stepDefinitions.map((definition) => {
    const [text, written = ''] = [...uses].find(([candidate]) => definition.matchesStepName(candidate)) ?? [];
    return {
      group: groupOf(definition.uri),
      phrase: String(definition.pattern),
      example: text && (/^(And|But|\*) /.test(written) ? `${definition.keyword} ${text}` : written),
    };
  });
}

/** For `list --steps`. With suites named, the steps of other suites are left out. */
export async function listSteps(suiteNames: string | undefined, ownFolder: string | undefined): Promise<string> {
  const steps = await findSteps(ownFolder);
  const named = suiteNames === undefined ? undefined : findSuites(suiteNames).map(({ suite }) => suite.name);
  const groups = new Set(['general', 'own', ...(named ?? steps.map(({ group }) => group))]);
  const sections = [...groups].flatMap((name) => {
    const lines = steps
      .filter(({ group }) => group === name)
      .map(({ phrase, example }) => (example === undefined ? phrase : `${phrase}\n    ${example}`));
    return lines.length === 0 ? [] : `${titles[name] ?? `Steps of ${name}`}\n${indent(lines.join('\n'), 2)}`;
  });
  return sections.join('\n\n');
}

/** The examples come first, since they are written to show the steps. */
function everyBundledFeature(): string[] {
  const folder = packagePath('features');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.feature'));
  const rank = (file: string): number => Number(!file.startsWith('examples'));
  return files.sort((a, b) => rank(a) - rank(b) || a.localeCompare(b)).map((file) => join(folder, file));
}

function groupOf(uri: string): string {
  const path = relative(packagePath('dist', 'steps'), resolve(uri));
  return path.startsWith('..') || isAbsolute(path) ? 'own' : (path.split(sep)[0] ?? '');
}
