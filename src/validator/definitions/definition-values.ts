import { isObject, objectsAt, type JsonObject } from '../../fhir/resource.js';
import type { TypedValue } from './structure.js';

/** The value of a choice element, such as `fixedUri` for the prefix `fixed`. */
export function choiceValue(owner: JsonObject, prefix: string): TypedValue | undefined {
  const key = Object.keys(owner).find((name) => name.startsWith(prefix) && /^[A-Z]/.test(name.slice(prefix.length)));
  return key === undefined ? undefined : { type: key.slice(prefix.length), value: owner[key] };
}

/** HL7's own extensions on a definition, by the last part of their URL, or the parts of a complex extension. */
export function extensionsNamed(owner: unknown, ...names: string[]): JsonObject[] {
  return objectsAt(owner, 'extension').filter(({ url }) => {
    if (typeof url !== 'string' || (url.includes('/') && !url.startsWith('http://hl7.org/fhir/'))) return false;
    return names.includes(url.slice(url.lastIndexOf('/') + 1));
  });
}

export function extensionValues(owner: unknown, ...names: string[]): unknown[] {
  return extensionsNamed(owner, ...names).flatMap((extension) => choiceValue(extension, 'value')?.value ?? []);
}

/** Reads a string, or the Reference that STU3 has where later versions have a canonical URL. */
export function extensionStrings(owner: unknown, ...names: string[]): string[] {
  return extensionValues(owner, ...names)
    .map((value) => (isObject(value) ? value.reference : value))
    .filter((value) => typeof value === 'string');
}

export function asNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && !Number.isNaN(number) ? number : undefined;
}

export function asBoolean(value: unknown): boolean | undefined {
  if (value === true || value === 'true') return true;
  return value === false || value === 'false' ? false : undefined;
}

export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
