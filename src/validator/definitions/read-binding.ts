import { objectsAt, stringAt, stringsAt, type JsonObject } from '../../fhir/resource.js';
import { asBoolean, extensionsNamed, extensionStrings, extensionValues, unlessEmpty } from './definition-values.js';
import type { AdditionalBinding, Binding } from './structure.js';

export function readBinding(binding: JsonObject): Binding {
  const backported = extensionsNamed(binding, 'additional-binding', 'extension-ElementDefinition.binding.additional');
  const additional = [...objectsAt(binding, 'additional'), ...backported.map(asAdditionalElement)];
  return {
    strength: stringAt(binding, 'strength'),
    valueSet: ['valueSet', 'valueSetUri', 'valueSetReference.reference'].flatMap((path) => stringsAt(binding, path))[0],
    additional: unlessEmpty([
      ...extensionStrings(binding, 'elementdefinition-maxValueSet').map((valueSet) => ({ valueSet })),
      ...additional.flatMap(readAdditional),
    ]),
  };
}

function asAdditionalElement(extension: JsonObject): JsonObject {
  return {
    purpose: extensionStrings(extension, 'purpose')[0],
    valueSet: extensionStrings(extension, 'valueSet')[0],
    any: extensionValues(extension, 'any')[0],
    usage: extensionValues(extension, 'usage'),
  };
}

function readAdditional(additional: JsonObject): AdditionalBinding[] {
  const valueSet = stringAt(additional, 'valueSet');
  if (!valueSet || (additional.purpose !== 'required' && additional.purpose !== 'maximum')) return [];
  const usage = objectsAt(additional, 'usage').map((context) => ({
    path: stringAt(context, 'code.code') ?? '',
    codings: objectsAt(context, 'valueCodeableConcept.coding').map((coding) => ({
      system: stringAt(coding, 'system'),
      code: stringAt(coding, 'code'),
    })),
  }));
  return [{ valueSet, any: asBoolean(additional.any), usage: unlessEmpty(usage) }];
}
