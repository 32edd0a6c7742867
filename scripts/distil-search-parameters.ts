import { stringAt, stringsAt } from '../src/fhir/resource.js';
import type { SearchParameter } from '../src/validator/search-parameters.js';
import { readPackage } from './hl7-packages.js';

/** The search parameters of a package by the resource type that they apply to, without examples and extensions. */
export function distilSearchParameters(packageName: string): Map<string, SearchParameter[]> {
  const byBase = new Map<string, SearchParameter[]>();
  for (const resource of readPackage(packageName, 'SearchParameter', (parameter) => parameter)) {
    if (/^example|-extensions?-|^filter$/.test(resource.id ?? '')) continue;
    const parameter: SearchParameter = {
      code: stringAt(resource, 'code') ?? '',
      base: stringsAt(resource, 'base'),
      type: stringAt(resource, 'type') ?? '',
      expression: stringAt(resource, 'expression'),
      target: stringsAt(resource, 'target'),
    };
    for (const base of parameter.base) {
      const known = byBase.get(base) ?? [];
      if (!known.some(({ code }) => code === parameter.code)) byBase.set(base, [...known, parameter]);
    }
  }
  return byBase;
}
