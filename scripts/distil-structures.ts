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
