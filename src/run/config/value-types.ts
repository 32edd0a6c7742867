import { z } from 'zod';
import { didYouMean } from '../../platform/nearest.js';

// Every scalar of the file arrives as the text that was typed. `meta` tells editors what may be typed.

const variable = '\\$\\{';

function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `is missing; expected ${what}.` : `expected ${what}, not ${describe(input)}.`,
  };
}

// The value itself is not shown: it may be a secret under the wrong key.
function describe(input: unknown): string {
  if (Array.isArray(input)) return 'a list';
  return typeof input === 'object' && input !== null ? 'keys with values' : 'this value';
}

export function text(description: string): z.ZodType<string> {
  return z.string(expected('a single value')).meta({ description, type: ['string', 'number', 'boolean'] });
}

export function texts(description: string): z.ZodType<string[]> {
  const list = z.array(
    z.string(expected('a single value')).meta({ type: ['string', 'number'] }),
    expected('a value or a list'),
  );
  return z
    .preprocess((input) => (typeof input === 'string' ? [input] : input), list)
    .meta({ description, type: ['array', 'string', 'number'] });
}

export function textsByName(description: string): z.ZodType<Record<string, string>> {
  const value = z.string(expected('a single value')).meta({ type: ['string', 'number', 'boolean'] });
  return z.record(z.string(), value, expected('names with values')).meta({ description });
}

export function choice(values: readonly string[], description: string): z.ZodType<string> {
  const error = ({ input }: { input?: unknown }): string =>
    `expected one of ${values.join(', ')}.${didYouMean(String(input), values)}`;
  return z.enum(values, { error }).meta({ description });
}

export function toggle(description: string): z.ZodType<boolean> {
  const read = (input: unknown): unknown =>
    typeof input === 'string' && /^(true|yes|on|false|no|off)$/i.test(input) ? /^(true|yes|on)$/i.test(input) : input;
  return z
    .preprocess(read, z.boolean(expected('true or false')))
    .meta({ description, type: ['boolean', 'string'], pattern: variable });
}

export function amount(most: number, description: string): z.ZodType<number> {
  const error = expected(`a number above 0 and up to ${most}`);
  return numeric(z.number(error).positive(error).max(most, error), 'number', description);
}

export function count(least: number, most: number, description: string): z.ZodType<number> {
  const error = expected(`a whole number from ${least} to ${most}`);
  return numeric(z.int(error).min(least, error).max(most, error), 'integer', description);
}

/** An object of which only the keys in `required` must be there, and which names the nearest key for an unknown one. */
export function section(shape: Record<string, z.ZodType>, required: readonly string[] = []): z.ZodObject {
  const fields = Object.entries(shape).map(([key, type]) => [key, required.includes(key) ? type : type.optional()]);
  return z.strictObject(Object.fromEntries(fields) as Record<string, z.ZodType>, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknownKey(issue.keys[0] ?? '', shape)
        : expected('keys with values').error(issue),
  });
}

function unknownKey(key: string, shape: Record<string, z.ZodType>): string {
  const keys = Object.keys(shape);
  return `unknown key.${didYouMean(key, keys) || ` Expected one of: ${keys.join(', ')}.`}`;
}

function numeric(number: z.ZodType<number>, type: string, description: string): z.ZodType<number> {
  const read = (input: unknown): unknown =>
    typeof input === 'string' && /^-?\d*\.?\d+$/.test(input) ? Number(input) : input;
  return z.preprocess(read, number).meta({ description, type: [type, 'string'], pattern: variable });
}
