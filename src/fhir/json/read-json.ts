import { maxNesting, tooDeep } from '../unreadable-text.js';
import { explainSyntaxError } from './explain-syntax-error.js';
import { NumberTexts } from './number-texts.js';
import * as tokens from './tokens.js';
import { walkJson, type JsonPath } from './walk-json.js';

export interface JsonDocument {
  value: unknown;
  /** Properties that repeat an earlier one of the same object. The last one is the one in `value`. */
  duplicates: { path: JsonPath; offset: number }[];
  numberTexts?: NumberTexts;
}

/**
 * Parses with the native parser, which hides duplicate properties and the way that numbers were written. A cheap
 * survey tells whether there are any, and only then is the text walked for them. Throws UnreadableText.
 */
export function readJson(text: string): JsonDocument {
  const { properties, hasSpelledNumbers } = survey(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw explainSyntaxError(text);
  }
  const document: JsonDocument = { value, duplicates: [] };
  if (properties !== countProperties(value)) document.duplicates = findDuplicates(text);
  if (hasSpelledNumbers) document.numberTexts = findNumberTexts(text, value);
  return document;
}

function survey(text: string): { properties: number; hasSpelledNumbers: boolean } {
  let properties = 0;
  let hasSpelledNumbers = false;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x20) continue;
    if (code === tokens.quote) at = tokens.endOfString(text, at);
    else if (code === tokens.colon) properties++;
    else if (code === tokens.closeBrace || code === tokens.closeBracket) depth--;
    else if (code === tokens.openBrace || code === tokens.openBracket) {
      if (++depth > maxNesting) throw tooDeep(at);
    } else if (tokens.startsNumber(code)) {
      const end = tokens.endOfLiteral(text, at);
      hasSpelledNumbers ||= isSpelledOtherwise(text.slice(at, end));
      at = end - 1;
    }
  }
  return { properties, hasSpelledNumbers };
}

function isSpelledOtherwise(numberText: string): boolean {
  return String(Number(numberText)) !== numberText;
}

function countProperties(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countProperties(item);
  else for (const key in value) count += 1 + countProperties((value as Record<string, unknown>)[key]);
  return count;
}

function findDuplicates(text: string): JsonDocument['duplicates'] {
  const duplicates: JsonDocument['duplicates'] = [];
  const keysByDepth: Set<string>[] = [];
  walkJson(text, (path, offset) => {
    const key = path.at(-1);
    keysByDepth.length = path.length;
    if (typeof key !== 'string') return;
    const keys = (keysByDepth[path.length - 1] ??= new Set());
    if (keys.has(key)) duplicates.push({ path: [...path], offset });
    keys.add(key);
  });
  return duplicates;
}

function findNumberTexts(text: string, root: unknown): NumberTexts {
  const texts = new NumberTexts();
  walkJson(text, (path, _offset, valueOffset) => {
    const key = path.at(-1);
    if (key === undefined || !tokens.startsNumber(text.charCodeAt(valueOffset))) return;
    const numberText = text.slice(valueOffset, tokens.endOfLiteral(text, valueOffset));
    if (!isSpelledOtherwise(numberText)) return;
    const container = path
      .slice(0, -1)
      .reduce((value, step) => (value as Record<string, unknown> | null)?.[step], root);
    if (typeof container === 'object' && container !== null) texts.set(container, key, numberText);
  });
  return texts;
}
