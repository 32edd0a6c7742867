import { readFileSync } from 'node:fs';
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import type { Examples, FeatureChild, GherkinDocument, Pickle, Scenario, Step } from '@cucumber/messages';
import { messageOf, UsageError } from '../platform/usage-error.js';

/** One scenario, or one row of an outline, as it is written. */
export interface WrittenScenario {
  file: string;
  /** Of the scenario or its row. */
  line: number;
  feature: string;
  /** With the row's values filled in, and as written. */
  name: string;
  outlineName: string;
  /** Without the `@`, the feature's first. */
  tags: string[];
  /** The free text under the feature, and that under the scenario and its examples. */
  featureText: string;
  ownText: string;
  /** Empty outside an outline. */
  row: string[];
  /** With their keywords. */
  steps: string[];
}

const parsed = new Map<string, WrittenScenario[]>();

export function readFeatureFile(file: string): WrittenScenario[] {
  const text = readFileSync(file, 'utf8');
  const key = `${file}\n${text}`;
  const scenarios = parsed.get(key) ?? parseFeature(file, text);
  parsed.set(key, scenarios);
  return scenarios;
}

function parseFeature(file: string, text: string): WrittenScenario[] {
  let lastId = 0;
  const newId = (): string => String((lastId += 1));
  let document: GherkinDocument;
  try {
    document = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(text);
  } catch (error) {
    throw new UsageError(`${file} is not valid Gherkin. ${messageOf(error)}`);
  }
  const children = (document.feature?.children ?? []).flatMap(
    (child): readonly FeatureChild[] => child.rule?.children ?? [child],
  );
  const scenarios = children.flatMap(({ scenario }) => scenario ?? []);
  const steps = children.flatMap(({ scenario, background }) => (scenario ?? background)?.steps ?? []);
  return compile(document, file, newId).flatMap((pickle) => {
    const scenario = scenarios.find(({ id }) => id === pickle.astNodeIds[0]);
    return scenario ? [describe(pickle, scenario, steps, document)] : [];
  });
}

function describe(pickle: Pickle, scenario: Scenario, steps: Step[], { feature }: GherkinDocument): WrittenScenario {
  const isRow = ({ id }: Examples['tableBody'][number]): boolean => id === pickle.astNodeIds[1];
  const examples = scenario.examples.find(({ tableBody }) => tableBody.some(isRow));
  const row = examples?.tableBody.find(isRow);
  const keywordOf = (stepId: string | undefined): string => steps.find(({ id }) => id === stepId)?.keyword ?? '';
  return {
    file: pickle.uri,
    line: (row ?? scenario).location.line,
    feature: feature?.name ?? '',
    name: pickle.name,
    outlineName: scenario.name,
    tags: pickle.tags.map(({ name }) => name.slice(1)),
    featureText: feature?.description ?? '',
    ownText: `${scenario.description}\n\n${examples?.description ?? ''}`,
    row: row?.cells.map(({ value }) => value) ?? [],
    steps: pickle.steps.map(({ astNodeIds, text }) => keywordOf(astNodeIds[0]) + text),
  };
}
