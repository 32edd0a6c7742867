import { isResource } from '../../fhir/resource.js';
import type { FhirVersion } from '../../fhir/version.js';
import { buildTree } from '../tree/build-tree.js';
import { coreModelOf } from '../tree/type-model.js';
import { evaluatorOf } from './evaluator.js';
import { plainValueOf, Scope } from './values.js';

/**
 * Compiles FHIRPath into a function from a resource to plain JSON values. `resolve() is Patient` works from the
 * reference's text alone. The function throws when the expression is not valid FHIRPath.
 */
export function compileFhirPath(version: FhirVersion, expression: string): (resource: unknown) => unknown[] {
  const host = { model: coreModelOf(version) };
  const evaluate = evaluatorOf(expression);
  return (resource) => {
    const type = isResource(resource) && host.model.type(resource.resourceType);
    if (!type) return [];
    const root = buildTree(resource, type, host);
    return evaluate([root], new Scope(root, host))
      .map(plainValueOf)
      .filter((value) => value !== undefined);
  };
}
