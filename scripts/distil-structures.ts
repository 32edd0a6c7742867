import { readStructure } from '../src/validator/definitions/read-structure.js';
import type { ElementSpec, Structure } from '../src/validator/definitions/structure.js';
import { readPackage } from './hl7-packages.js';

// Every version's own primitive types use the extension here, though its definition does not allow that.
const regexOnType = { type: 'element', expression: 'ElementDefinition.type' };

/** The types, profiles and extensions of a package, as differentials. */
export function distilStructures(packageName: string): Structure[] {
  return readPackage(packageName, 'StructureDefinition', readStructure)
    .filter(({ kind }) => kind !== 'logical')
    .map(({ snapshot, ...structure }) => ({
      ...structure,
      contexts: structure.id === 'regex' ? [...(structure.contexts ?? []), regexOnType] : structure.contexts,
      differential: (structure.differential ?? snapshot)?.map(trim),
    }));
}

function trim({ id, binding, ...element }: ElementSpec): ElementSpec {
  const binds = binding?.additional ?? ['required', 'extensible'].includes(binding?.strength ?? '');
  return { ...element, id: id?.includes(':') ? id : undefined, binding: binds ? binding : undefined };
}

/** HL7 allows many extensions more places and types than it did when a version came out, and its validator follows. */
export function widenExtensions(profiles: Structure[], current: Map<string, Structure>): Structure[] {
  return profiles.map((profile) => {
    const later = current.get(profile.url);
    if (!later || !profile.contexts) return profile;
    return {
      ...profile,
      contexts: union(profile.contexts, later.contexts, ({ expression }) => expression),
      differential: profile.differential?.map((element) => {
        if (element.path !== 'Extension.value[x]' || !element.types) return element;
        const laterTypes = later.differential?.find(({ path }) => path === element.path)?.types;
        return { ...element, types: union(element.types, laterTypes, ({ code }) => code) };
      }),
    };
  });
}

function union<Item>(known: Item[], later: Item[] | undefined, keyOf: (item: Item) => string): Item[] {
  const keys = new Set(known.map(keyOf));
  return [...known, ...(later ?? []).filter((item) => !keys.has(keyOf(item)))];
}
