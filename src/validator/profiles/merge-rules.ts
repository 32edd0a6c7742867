import { maxOf, splitCanonical, type Binding, type ElementRules, type ElementSpec } from '../definitions/structure.js';
import type { DataType } from '../tree/data-type.js';
import type { ProfileNode } from './profile.js';

/** Lays an element's rules over those of its base profile. What only repeats base FHIR is left out. */
export function mergeRules(node: ProfileNode, spec: ElementSpec, url: string, rootType: DataType): void {
  const { path, id, sliceName, isXmlAttribute, invariants = [], ...rules } = spec;
  const { element, sliced } = node;

  if ((rules.min ?? 0) <= (sliced ? 0 : (element?.min ?? Infinity))) rules.min = undefined;
  if (!element || maxOf(rules.max) >= element.max) rules.max = undefined;
  if (isSameBinding(rules.binding, element?.binding)) rules.binding = undefined;
  if (rules.binding) rules.binding = inheritBinding(rules.binding, node.rules.binding ?? element?.binding, url);
  if (rules.slicing?.discriminators.length === 0 && node.rules.slicing) {
    rules.slicing = { ...rules.slicing, discriminators: node.rules.slicing.discriminators };
  }
  // Some profiles declare the slicing on the first slice.
  if (rules.slicing && sliced && !sliced.sliced && !sliced.rules.slicing) {
    setRule(sliced, 'slicing', rules.slicing, url);
    rules.slicing = undefined;
  }
  for (const [name, value] of Object.entries(rules)) {
    if (value !== undefined) setRule(node, name as keyof ElementRules, value, url);
  }

  for (const invariant of invariants) {
    if (isCoreInvariant(invariant.key, node, rootType)) continue;
    const isInherited = node.invariants.some(
      (one) => one.key === invariant.key && one.expression === invariant.expression,
    );
    if (!isInherited) node.invariants.push({ ...invariant, source: url });
  }
}

function setRule(node: ProfileNode, name: keyof ElementRules, value: unknown, url: string): void {
  Object.assign(node.rules, { [name]: value });
  node.sources[name] = url;
}

function isSameBinding(binding: Binding | undefined, base: Binding | undefined): boolean {
  if (!binding || !base || binding.strength !== base.strength) return false;
  const sameValueSet = splitCanonical(binding.valueSet ?? '').url === splitCanonical(base.valueSet ?? '').url;
  return sameValueSet && (binding.additional?.length ?? 0) <= (base.additional?.length ?? 0);
}

function inheritBinding(binding: Binding, base: Binding | undefined, url: string): Binding {
  const valueSet = binding.valueSet?.startsWith('#') ? url + binding.valueSet : (binding.valueSet ?? base?.valueSet);
  return { ...binding, valueSet };
}

function isCoreInvariant(key: string, { element }: ProfileNode, rootType: DataType): boolean {
  if (key === 'ele-1' || key === 'ext-1') return true;
  const type = element ? element.slots[0]?.type : rootType;
  return [...(element?.invariants ?? []), ...(type?.invariants ?? [])].some((invariant) => invariant.key === key);
}
