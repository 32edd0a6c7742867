import { didYouMean } from '../../platform/nearest.js';
import { quoted } from '../wording.js';
import type { DataType } from './data-type.js';
import type { TypeModel } from './type-model.js';

const longestLikelyName = 60;

export function explainUnknownProperty(key: string, type: DataType): string {
  const unknown = `${type.path} has no element ${quoted(key)}.`;
  if (key.startsWith('_') && type.slots.has(key.slice(1))) {
    return `${unknown} Only a primitive element can have a twin with an underscore.`;
  }
  const choice = type.elements.find(({ isChoice, name }) => isChoice && key.replace(/^_/, '').startsWith(name));
  if (choice && choice.slots.length <= 12) {
    return `${unknown} ${choice.label} must be one of ${choice.slots.map((slot) => slot.key).join(', ')}.`;
  }
  const known = [...type.slots.keys()].filter((name) => name.startsWith('_') === key.startsWith('_'));
  const hint = key.length > longestLikelyName ? '' : didYouMean(key, known);
  return unknown + (hint || ' Remove it, or put its content in an extension.');
}

export function explainResourceType(found: unknown, model: TypeModel, expected = 'Resource'): string {
  if (found === undefined) return 'A resource must have a resourceType, such as Patient.';
  if (typeof found !== 'string') return `resourceType must be a string, not ${kindOfJson(found)}.`;
  if (model.isResourceType(found)) return `The resource here must be a ${expected}, not ${quoted(found)}.`;
  const others = model.names().filter((name) => name !== found && /^[A-Z]/.test(name));
  const hint = found.length > longestLikelyName ? '' : didYouMean(found, others);
  return `${quoted(found)} is not a resource type of FHIR ${model.version}.${hint || ' Check the FHIR version.'}`;
}

export function kindOfJson(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
