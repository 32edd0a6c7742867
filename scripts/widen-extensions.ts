// HL7's extension package changes between FHIR releases. What a version allowed when it came out stays valid in it.
import type { ElementSpec, Structure } from '../src/validator/definitions/structure.js';

/** HL7 allows many extensions more places and types than it did when a version came out, and its validator follows. */
export function widenExtensions(profiles: Structure[], current: Map<string, Structure>): Structure[] {
  return profiles.map((profile) => {
    const later = current.get(profile.url);
    if (!later || !profile.contexts) return profile;
    return {
      ...withContextsOf(profile, later),
      differential: profile.differential?.map((element) => {
        if (element.path !== 'Extension.value[x]' || !element.types) return element;
        const laterTypes = later.differential?.find(({ path }) => path === element.path)?.types;
        return { ...element, types: union(element.types, laterTypes, ({ code }) => code) };
      }),
    };
  });
}

/**
 * The extensions that allowed more when R5 came out. R5's core has none, and the package of that time is not on npm.
 * Since then HL7 has narrowed places that R4B still shows, and has split CodeableReference for the sake of R4.
 */
export function extensionsAsOfR5(current: Structure[], r4b: Map<string, Structure>): Structure[] {
  return current.flatMap((extension) => {
    const earlier = r4b.get(extension.url);
    const widened = earlier
      ? withContextsOf(extension, earlier)
      : { ...extension, differential: extension.differential?.map(withCodeableReference) };
    return JSON.stringify(widened) === JSON.stringify(extension) ? [] : [widened];
  });
}

function withContextsOf(extension: Structure, other: Structure): Structure {
  return { ...extension, contexts: union(extension.contexts ?? [], other.contexts, ({ expression }) => expression) };
}

function withCodeableReference(element: ElementSpec): ElementSpec {
  const types = element.types ?? [];
  const reference = types.find(({ code }) => code === 'Reference');
  if (!reference || types.length !== 2 || !types.some(({ code }) => code === 'CodeableConcept')) return element;
  return { ...element, types: [...types, { ...reference, code: 'CodeableReference' }] };
}

function union<Item>(known: Item[], more: Item[] | undefined, keyOf: (item: Item) => string): Item[] {
  const keys = new Set(known.map(keyOf));
  return [...known, ...(more ?? []).filter((item) => !keys.has(keyOf(item)))];
}
