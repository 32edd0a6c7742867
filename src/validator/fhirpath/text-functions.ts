import type { FunctionTable, Step } from './collection-functions.js';
import { fromValue, none, textOf, valueOf, type Evaluator, type Item, type Items } from './values.js';
import { regexOf, wholeRegexOf } from '../definitions/regex.js';

/** A function on one string. It gives nothing when its input or an argument is missing. */
function onText(
  args: (Evaluator | undefined)[],
  apply: (text: string, ...args: string[]) => Item | Items | undefined,
): Step {
  const given = args.filter((arg) => arg !== undefined);
  return (input, focus, scope) => {
    const text = input.length === 1 ? textOf(input[0]) : undefined;
    if (text === undefined) return none;
    const values = given.map((arg) => textOf(arg(focus, scope)[0]));
    if (!values.every((value) => value !== undefined)) return none;
    const result = apply(text, ...values);
    return Array.isArray(result) ? (result as Items) : fromValue(result as Item | undefined);
  };
}

function substring(text: string, start: string, length?: string): string | undefined {
  const from = Number(start);
  if (from < 0 || from >= text.length) return undefined;
  return text.slice(from, length === undefined ? undefined : from + Number(length));
}

export const textFunctions: FunctionTable = {
  length: () => onText([], (text) => text.length),
  upper: () => onText([], (text) => text.toUpperCase()),
  lower: () => onText([], (text) => text.toLowerCase()),
  trim: () => onText([], (text) => text.trim()),
  toChars: () => onText([], (text) => [...text]),
  toString: (): Step => (input) =>
    input.length === 1 ? fromValue(textOf(input[0]) ?? textOf(valueOf(input[0]))) : none,
  toInteger: () => onText([], (text) => (/^[-+]?\d+$/.test(text) ? Number(text) : undefined)),
  toDecimal: () => onText([], (text) => (/^[-+]?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined)),
  startsWith: (prefix) => onText([prefix], (text, part) => text.startsWith(part)),
  endsWith: (suffix) => onText([suffix], (text, part) => text.endsWith(part)),
  contains: (inner) => onText([inner], (text, part) => text.includes(part)),
  indexOf: (inner) => onText([inner], (text, part) => text.indexOf(part)),
  split: (separator) => onText([separator], (text, part) => text.split(part)),
  substring: (start, length: Evaluator | undefined) => onText([start, length], substring),
  matches: (regex) => onText([regex], (text, pattern) => regexOf(pattern).test(text)),
  matchesFull: (regex) => onText([regex], (text, pattern) => wholeRegexOf(pattern).test(text)),
  replace: (old, replacement) => onText([old, replacement], (text, from, to) => text.replaceAll(from, () => to)),
  replaceMatches: (regex, replacement) =>
    onText([regex, replacement], (text, pattern, to) => text.replace(regexOf(pattern, 'g'), to)),
};
