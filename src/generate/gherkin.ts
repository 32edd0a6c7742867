import { indent } from '../platform/terminal-text.js';

export interface FeatureDraft {
  tags: string[];
  title: string;
  /** Paragraphs. None may start with a word from the user's definitions, which could read as a keyword. */
  notes: string[];
  scenarios: ScenarioDraft[];
}

export interface ScenarioDraft {
  tags: string[];
  name: string;
  notes: string[];
  steps: string[];
  /** Makes it an outline, with the heading as its first row. An outline with no other rows is left out. */
  table?: string[][];
}

export function writeGherkin({ tags, title, notes, scenarios }: FeatureDraft): string {
  const head = `${tagLine(tags)}\nFeature: ${oneLine(title)}\n${indent(notes.map(oneLine).join('\n\n'), 2)}`;
  const written = scenarios.filter(({ table }) => !table || table.length > 1).map(writeScenario);
  return `${[head, ...written.map((scenario) => indent(scenario, 2))].join('\n\n')}\n`;
}

/** A value for a step's `{string}`. */
export function quoted(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

function writeScenario({ tags, name, notes, steps, table }: ScenarioDraft): string {
  const body = [
    notes.map(oneLine).join('\n'),
    steps.map(oneLine).join('\n'),
    table && `Examples:\n${indent(writeTable(table), 2)}`,
  ];
  const keyword = table ? 'Scenario Outline' : 'Scenario';
  return `${tagLine(tags)}\n${keyword}: ${oneLine(name)}\n${indent(body.filter(Boolean).join('\n\n'), 2)}`;
}

function writeTable(rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => oneLine(cell).replace(/[\\|]/g, '\\$&')));
  const widths = (cells[0] ?? []).map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  return cells
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}

function tagLine(tags: readonly string[]): string {
  return tags.map((tag) => `@${tag}`).join(' ');
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}
