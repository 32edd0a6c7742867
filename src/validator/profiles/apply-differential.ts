import { didYouMean } from '../../platform/nearest.js';
import { UsageError } from '../../platform/usage-error.js';
import type { ElementSpec, Structure } from '../definitions/structure.js';
import type { DataType, Slot } from '../tree/data-type.js';
import { mergeRules } from './merge-rules.js';
import { createProfileNode, type ProfileNode } from './profile.js';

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

/** Adds the elements of a differential, or of a snapshot, to the tree of its base. Elements may be left out. */
export function applyDifferential(root: ProfileNode, specs: ElementSpec[], context: DifferentialContext): void {
  const open: OpenStep[] = [];
  const renamed = new Map<ProfileNode, Set<Slot>>();
  const typedExplicitly = new Set<ProfileNode>();

  for (const spec of specs) {
    const segments = spec.path.split('.').slice(1);
    const idSteps = spec.id?.split('.').slice(1);
    let node = root;
    let isOnOpenPath = true;
    let isPrimitiveValue = false;

    for (const [depth, segment] of segments.entries()) {
      const isLast = depth === segments.length - 1;
      const idSlice = idSteps?.length === segments.length ? idSteps[depth]?.split(':')[1] : undefined;
      const previous = open[depth];
      // Old profiles have no ids, or wrong ones. There an element belongs to the slice that came before it.
      isOnOpenPath &&= !isLast && previous?.segment === segment && continues(previous, idSlice, idSteps !== undefined);
      if (isOnOpenPath && previous) {
        node = previous.node;
        continue;
      }
      isPrimitiveValue =
        isLast && segment === 'value' && typesAt(node, context).every(({ kind }) => kind === 'primitive');
      if (isPrimitiveValue) break;

      const slot = findSlot(node, segment, spec, context);
      const element = childOf(node, slot);
      const isRenamed = slot.element.isChoice && segment === slot.key;
      if (isRenamed) renamed.set(element, (renamed.get(element) ?? new Set<Slot>()).add(slot));
      const sliceName = isRenamed ? segment : isLast ? (spec.sliceName ?? idSlice) : idSlice;
      node = sliceName === undefined ? element : sliceOf(element, sliceName);
      open.splice(depth, Infinity, { segment, node, isNamedInId: idSlice !== undefined });
    }

    if (spec.types && !node.sliced) typedExplicitly.add(node);
    mergeRules(node, isPrimitiveValue ? rulesOfValue(spec) : spec, context.structure.url, context.type);
  }

  for (const [element, slots] of renamed) {
    const narrows = context.renamingNarrows || element.element?.path === 'Extension.value[x]';
    if (!narrows || typedExplicitly.has(element) || element.rules.slicing) continue;
    const types = [...slots].map(
      ({ spec: { code } }) => element.rules.types?.find((type) => type.code === code) ?? { code },
    );
    mergeRules(element, { path: '', types }, context.structure.url, context.type);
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

function findSlot(parent: ProfileNode, segment: string, spec: ElementSpec, context: DifferentialContext): Slot {
  const types = typesAt(parent, context);
  for (const { slots, elements } of types) {
    const slot =
      slots.get(segment) ?? elements.find(({ label, name }) => label === segment || name === segment)?.slots[0];
    if (slot) return slot;
  }
  const hint = didYouMean(
    segment,
    types.flatMap(({ elements }) => elements.map(({ label }) => label)),
  );
  throw new UsageError(
    `The profile ${context.structure.url} constrains ${spec.path}, but in this FHIR version ` +
      `${types[0]?.path} has no element "${segment}".${hint}`,
  );
}

function childOf(parent: ProfileNode, { element }: Slot): ProfileNode {
  const known = parent.children.find((child) => child.element?.name === element.name);
  if (known) return known;
  const child = createProfileNode({ element, parent });
  parent.children.push(child);
  parent.children.sort((a, b) => (a.element?.order ?? 0) - (b.element?.order ?? 0));
  return child;
}

function sliceOf(element: ProfileNode, sliceName: string): ProfileNode {
  const outerName = sliceName.slice(0, Math.max(0, sliceName.lastIndexOf('/')));
  const isReslice = element.slices.some((slice) => slice.sliceName === outerName.split('/')[0]);
  const sliced = outerName !== '' && isReslice ? sliceOf(element, outerName) : element;
  const known = sliced.slices.find((slice) => slice.sliceName === sliceName);
  if (known) return known;
  const slice = createProfileNode({ element: element.element, parent: element.parent, sliceName, sliced });
  const slot = element.element?.isChoice ? element.element.slots.find(({ key }) => key === sliceName) : undefined;
  if (slot) slice.rules.types = [{ code: slot.spec.code }];
  sliced.slices.push(slice);
  return slice;
}
