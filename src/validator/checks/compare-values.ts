import { isObject } from '../../fhir/resource.js';

/** Whether a value has everything that the pattern has. Each item of an array must be matched by some item. */
export function matchesPattern(value: unknown, pattern: unknown): boolean {
  if (Array.isArray(pattern)) {
    return Array.isArray(value) && pattern.every((wanted) => value.some((item) => matchesPattern(item, wanted)));
  }
  if (!isObject(pattern)) return value === pattern;
  return (
    isObject(value) && Object.keys(pattern).every((key) => key === 'id' || matchesPattern(value[key], pattern[key]))
  );
}

/** Whether a value is exactly the fixed one. Element ids do not count. */
export function equalsFixed(value: unknown, fixed: unknown): boolean {
  if (Array.isArray(fixed)) {
    return (
      Array.isArray(value) &&
      value.length === fixed.length &&
      fixed.every((item, index) => equalsFixed(value[index], item))
    );
  }
  if (!isObject(fixed)) return value === fixed;
  if (!isObject(value)) return false;
  return Object.keys({ ...value, ...fixed }).every((key) => key === 'id' || equalsFixed(value[key], fixed[key]));
}
