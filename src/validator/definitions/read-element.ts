import { isObject, objectsAt, stringAt, stringsAt, type JsonObject } from '../../fhir/resource.js';
import {
  asBoolean,
  asNumber,
  choiceValue,
  extensionStrings,
  extensionValues,
  unlessEmpty,
} from './definition-values.js';
import { readBinding } from './read-binding.js';
import type { ElementSpec, InvariantSpec, Slicing, TypeSpec } from './structure.js';

/** R5 added some rules as elements. Earlier versions carry them in an extension with this prefix. */
const backport = 'extension-ElementDefinition.';

/** Reads an ElementDefinition in the form of any FHIR version. */
export function readElement(element: JsonObject): ElementSpec {
  const path = stringAt(element, 'path') ?? stringAt(element, 'id')?.replace(/:[^.]*/g, '') ?? '';
  const id = stringAt(element, 'id');
  return {
    path,
    id,
    sliceName: stringAt(element, 'sliceName'),
    isXmlAttribute: stringsAt(element, 'representation').includes('xmlAttr') || undefined,
    min: asNumber(element.min),
    max: typeof element.max === 'number' ? String(element.max) : stringAt(element, 'max'),
    types: unlessEmpty(readTypes(element)),
    contentReference: stringAt(element, 'contentReference'),
    contentProfile: extensionStrings(element, 'contentReferenceProfile')[0],
    slicing: isObject(element.slicing) ? readSlicing(element.slicing) : undefined,
    fixed: choiceValue(element, 'fixed'),
    pattern: choiceValue(element, 'pattern'),
    minValue: choiceValue(element, 'minValue'),
    maxValue: choiceValue(element, 'maxValue'),
    minLength: asNumber(extensionValues(element, 'minLength')[0]),
    maxLength: asNumber(element.maxLength),
    maxDecimalPlaces: asNumber(extensionValues(element, 'maxDecimalPlaces')[0]),
    maxSize: asNumber(extensionValues(element, 'maxSize')[0]),
    mimeTypes: unlessEmpty(extensionStrings(element, 'mimeType')),
    regex: [element, ...objectsAt(element, 'type')].flatMap((owner) =>
      extensionStrings(owner, 'regex', 'structuredefinition-regex'),
    )[0],
    mustHaveValue: asBoolean(element.mustHaveValue ?? extensionValues(element, `${backport}mustHaveValue`)[0]),
    valueAlternatives: unlessEmpty([
      ...stringsAt(element, 'valueAlternatives'),
      ...extensionStrings(element, `${backport}valueAlternatives`),
    ]),
    narrativeLanguages: unlessEmpty(extensionStrings(element, 'narrative-language-control')),
    narrativeSource: extensionStrings(element, 'narrative-source-control')[0],
    binding: isObject(element.binding) ? readBinding(element.binding) : undefined,
    invariants: unlessEmpty(objectsAt(element, 'constraint').flatMap(readInvariant)),
    mustSupport: asBoolean(element.mustSupport),
    isModifier: asBoolean(element.isModifier) || undefined,
  };
}

// STU3 repeats a type for each of its profiles or targets. Later versions list them under one type.
function readTypes(element: JsonObject): TypeSpec[] {
  const types = objectsAt(element, 'type');
  return [...new Set(types.map(codeOf))].flatMap((code) => {
    if (code === undefined) return [];
    const same = types.filter((type) => codeOf(type) === code);
    const union = (read: (type: JsonObject) => string[]): string[] | undefined => {
      const lists = same.map(read);
      return lists.some((list) => list.length === 0) ? undefined : [...new Set(lists.flat())];
    };
    return {
      code,
      profiles: union(readProfiles),
      targets: union((type) => stringsAt(type, 'targetProfile')),
      aggregation: union((type) => stringsAt(type, 'aggregation')),
      versioning: stringAt(same[0], 'versioning'),
    };
  });
}

function codeOf(type: JsonObject): string | undefined {
  const code = stringAt(type, 'code');
  if (!code?.startsWith('http://hl7.org/fhirpath/System.')) return code;
  return extensionStrings(type, 'structuredefinition-fhir-type')[0] ?? 'string';
}

function readProfiles(type: JsonObject): string[] {
  const twins: unknown[] = [type._profile].flat();
  return stringsAt(type, 'profile').map((url, index) => {
    const [elementId] = extensionStrings(twins[index], 'elementdefinition-profile-element');
    return elementId === undefined ? url : `${url}#${elementId}`;
  });
}

function readSlicing(slicing: JsonObject): Slicing {
  return {
    discriminators: objectsAt(slicing, 'discriminator').map((discriminator) => ({
      type: stringAt(discriminator, 'type') ?? 'value',
      path: stringAt(discriminator, 'path') ?? '$this',
    })),
    rules: stringAt(slicing, 'rules') ?? 'open',
    ordered: asBoolean(slicing.ordered),
  };
}

function readInvariant(constraint: JsonObject): InvariantSpec[] {
  // Best practices are advice for authors, which HL7's validator too reports only on request.
  if (extensionValues(constraint, 'elementdefinition-bestpractice')[0] === true) return [];
  const key = stringAt(constraint, 'key') ?? 'invariant';
  const expression = stringAt(constraint, 'expression');
  const severity = constraint.severity === 'warning' ? 'warning' : 'error';
  return [{ key, severity, human: stringAt(constraint, 'human') ?? expression ?? key, expression }];
}
