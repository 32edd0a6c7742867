import pico from 'picocolors';
import { coreUrlPrefix } from '../../validator/definitions/structure.js';
import { isNotChecked } from '../../validator/rule-codes.js';
import type { Issue } from '../../validator/types.js';
import { hasErrors, type FileResult } from './file-result.js';
import type { Output } from './progress.js';

type Colors = ReturnType<typeof pico.createColors>;

const excerptWidth = 100;
const severityColors = { error: 'red', warning: 'yellow', information: 'cyan' } as const;

/** Prints the issues of one file as a compiler would, with the line that each is on. */
export function formatIssues({ file, issues }: FileResult, text: string, output: Output): string {
  const colors = colorsFor(output);
  const lines = text.split(text.includes('\n') ? '\n' : '\r');
  return issues.map((issue) => formatIssue(issue, file, lines, colors)).join('');
}

function formatIssue(issue: Issue, file: string, lines: string[], colors: Colors): string {
  const { severity, code, message, path, profile, line, column = 1 } = issue;
  const paint = colors[severityColors[severity]];
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const label = isNotChecked(issue) ? 'not checked' : severity;
  const isBaseFhir = profile === undefined || /^[A-Z]/.test(profile.replace(coreUrlPrefix, ''));
  const source = lines[(line ?? 0) - 1];
  const rows = [
    `${colors.bold(place)}: ${paint(colors.bold(label))}: ${printable(message)} ${colors.dim(`[${code}]`)}`,
    ...(source?.trim() && severity !== 'information' ? excerpt(source, line ?? 0, column, paint) : []),
    ...(path === '' ? [] : [colors.dim(`  at ${printable(path)}${isBaseFhir ? '' : `, by ${profile}`}`)]),
  ];
  return `${rows.join('\n')}\n\n`;
}

function excerpt(source: string, line: number, column: number, paint: (text: string) => string): string[] {
  const start = column > excerptWidth - 20 ? column - 40 : 0;
  const end = start + excerptWidth;
  const shown = `${start > 0 ? '…' : ''}${source.slice(start, end).trimEnd()}${source.length > end + 1 ? '…' : ''}`;
  const indent = ' '.repeat(column - 1 - start + (start > 0 ? 1 : 0));
  return [`  ${line} | ${printable(shown)}`, `  ${' '.repeat(String(line).length)} | ${indent}${paint('^')}`];
}

// A file under test must not be able to send escape sequences to the terminal.
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function formatSummary(results: FileResult[], output: Output): string {
  const colors = colorsFor(output);
  const issues = results.flatMap((result) => result.issues);
  const notChecked = issues.filter(isNotChecked).length;
  const failed = results.filter(hasErrors).length;
  const versions = [...new Set(results.map(({ fhirVersion }) => fhirVersion))].join(', ');
  const counts = [
    counted(issues.filter(({ severity }) => severity === 'error').length, 'error'),
    counted(issues.filter((issue) => issue.severity === 'warning' && !isNotChecked(issue)).length, 'warning'),
    ...(notChecked > 0 ? [`${notChecked} not checked`] : []),
  ];
  const files = counted(results.length, 'file');
  const verdict = failed === 0 ? colors.green(`No errors in ${files}`) : colors.red(`Errors in ${failed} of ${files}`);
  return `${verdict} (FHIR ${versions}): ${counts.slice(failed === 0 ? 1 : 0).join(', ')}.\n`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function colorsFor({ isTTY = false }: Output): Colors {
  return pico.createColors(isTTY && pico.isColorSupported);
}
