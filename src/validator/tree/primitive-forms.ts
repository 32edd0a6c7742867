const numberTypes = new Set(['decimal', 'integer', 'positiveInt', 'unsignedInt']);

/** How JSON holds a primitive type. */
export function jsonTypeOf(typeName: string): 'boolean' | 'number' | 'string' {
  if (typeName === 'boolean') return 'boolean';
  return numberTypes.has(typeName) ? 'number' : 'string';
}

/** The number of digits after the decimal point, as written. */
export function decimalPlaces(numberText: string): number {
  const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:[eE]([-+]?\d+))?$/.exec(numberText) ?? [];
  return Math.max(0, fraction.length - Number(exponent));
}
