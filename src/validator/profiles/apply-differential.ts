import { didYouMean } from '../../platform/nearest.js';
import type { ElementSpec, Structure } from '../definitions/structure.js';
import type { DataType, Slot } from '../tree/data-type.js';
import { mergeRules } from './merge-rules.js';
import { childOf, sliceOf, type ProfileNode } from './profile.js';

export interface DifferentialContext {
  structure: Structure;
  type: DataType;
  /** Whether `valueQuantity` in a path rules out the other types, as it did before R4. */
  renamingNarrows: boolean;
  /** The type with this name, or the one that the profile with this URL constrains. */
  typeOf(nameOrUrl: string): DataType | undefined;
}

/** A step on the path of the element that was applied last. */
interface OpenStep {
  segment: string;
  node: ProfileNode;
  /** Whether its id named its slice, so that the ids below it can be trusted to do so too. */
  isNamedInId: boolean;
}

/**
 * Adds the elements of a differential, or of a snapshot, to the tree of its base. Elements may be left out.
 * Returns a message for each element that this FHIR version does not have.
 */
export function applyDifferential(root: ProfileNode, specs: ElementSpec[], context: DifferentialContext): string[] {
  const { structure, type } = context;
  const cursor = new Cursor(root, context);
  const typedExplicitly = new Set<ProfileNode>();
  const defects: string[] = [];

  for (const spec of specs) {
    const place = cursor.moveTo(spec);
    if (typeof place === 'string') {
      defects.push(`Not checked against ${spec.path} in the profile ${structure.url}: ${place}`);
      continue;
    }
    if (spec.types) typedExplicitly.add(place.node);
    mergeRules(place.node, place.isPrimitiveValue ? rulesOfValue(spec) : spec, structure.url, type);
  }

  for (const [element, slots] of cursor.renamed) {
    const narrows = context.renamingNarrows || element.element?.path === 'Extension.value[x]';
    if (!narrows || typedExplicitly.has(element) || element.rules.slicing) continue;
    const types = [...slots].map(
      ({ spec: { code } }) => element.rules.types?.find((one) => one.code === code) ?? { code },
    );
    mergeRules(element, { path: '', types }, structure.url, type);
  }
  return defects;
}

/** Walks the tree along with the elements of a differential, adding the nodes that are not there yet. */
class Cursor {
  /** The types under which each choice element was named, such as `valueQuantity`. */
  readonly renamed = new Map<ProfileNode, Set<Slot>>();
  private readonly open: OpenStep[] = [];

  constructor(
    private readonly root: ProfileNode,
    private readonly context: DifferentialContext,
  ) {}

  /** The node of an element, or why there can be none. */
  moveTo(spec: ElementSpec): { node: ProfileNode; isPrimitiveValue: boolean } | string {
    const segments = spec.path.split('.').slice(1);
    const idSteps = spec.id?.split('.').slice(1);
    let node = this.root;
    let isOnOpenPath = true;

    for (const [depth, segment] of segments.entries()) {
      const isLast = depth === segments.length - 1;
      const idSlice = idSteps?.length === segments.length ? idSteps[depth]?.split(':')[1] : undefined;
      const previous = this.open[depth];
      // Old profiles have no ids, or wrong ones. There an element belongs to the slice that came before it.
      isOnOpenPath &&= !isLast && previous?.segment === segment && continues(previous, idSlice, idSteps !== undefined);
      if (isOnOpenPath && previous) {
        node = previous.node;
        continue;
      }
      const types = typesAt(node, this.context);
      if (segment === 'value' && types.every(({ kind }) => kind === 'primitive'))
        return { node, isPrimitiveValue: true };
      const slot = findSlot(types, segment);
      if (typeof slot === 'string') return slot;
      node = this.descend(node, slot, segment, isLast ? (spec.sliceName ?? idSlice) : idSlice);
      this.open.splice(depth, Infinity, { segment, node, isNamedInId: idSlice !== undefined });
    }
    return { node, isPrimitiveValue: false };
  }

  private descend(parent: ProfileNode, slot: Slot, segment: string, sliceName: string | undefined): ProfileNode {
    const element = childOf(parent, slot);
    if (!slot.element.isChoice || segment !== slot.key)
      return sliceName === undefined ? element : sliceOf(element, sliceName);
    this.renamed.set(element, (this.renamed.get(element) ?? new Set<Slot>()).add(slot));
    return sliceOf(element, segment);
  }
}

function continues({ node, isNamedInId }: OpenStep, idSlice: string | undefined, hasId: boolean): boolean {
  if (node.sliceName === undefined) return idSlice === undefined;
  return !hasId || !isNamedInId || idSlice === node.sliceName;
}

// Rules on `birthDate.value` are about the primitive itself.
function rulesOfValue({ path, min, maxLength, minLength, regex, minValue, maxValue }: ElementSpec): ElementSpec {
  return { path, maxLength, minLength, regex, minValue, maxValue, mustHaveValue: min === 1 || undefined };
}

function typesAt(node: ProfileNode, context: DifferentialContext): DataType[] {
  const { element, sliced, rules } = node;
  if (!element) return [context.type];
  if (!rules.types && sliced) return typesAt(sliced, context);
  const narrowed = (rules.types ?? []).flatMap(({ code, profiles }) => {
    const declared = element.slots.find(({ spec }) => spec.code === code)?.type;
    if (declared && declared.kind !== 'resource') return declared;
    return context.typeOf(profiles?.[0] ?? code) ?? context.typeOf(code) ?? [];
  });
  return narrowed.length > 0 && (element.isChoice || element.slots[0]?.type.kind === 'resource')
    ? narrowed
    : element.slots.map(({ type }) => type);
}

function findSlot(types: DataType[], segment: string): Slot | string {
  for (const { slots, elements } of types) {
    const slot =
      slots.get(segment) ?? elements.find(({ label, name }) => label === segment || name === segment)?.slots[0];
    if (slot) return slot;
  }
  const hint = didYouMean(
    segment,
    types.flatMap(({ elements }) => elements.map(({ label }) => label)),
  );
  return `in this FHIR version ${types[0]?.path} has no element ${segment}.${hint}`;
}
