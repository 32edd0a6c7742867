import { isResource, stringAt, valuesAt, type Resource } from '../../fhir/resource.js';
import { UsageError } from '../../platform/usage-error.js';
import { readDocument } from '../read-document.js';
import type { TypeModel } from '../tree/type-model.js';
import { readDefinitionFiles, type DefinitionFile } from './definition-files.js';

/** Every resource in the user's files, folders and packages, as JSON. Bundles are opened. */
export async function loadUserDefinitions(paths: readonly string[], model: TypeModel): Promise<Resource[]> {
  const resources: Resource[] = [];
  for (const path of paths) {
    const found = (await readDefinitionFiles(path)).flatMap((file) => readResources(file, model));
    if (found.length === 0) throw new UsageError(`The definitions "${path}" hold no FHIR resource in JSON or XML.`);
    for (const resource of found) resources.push(resource);
  }
  return resources;
}

function readResources({ name, text, isNamed }: DefinitionFile, model: TypeModel): Resource[] {
  // A folder may hold files that are not FHIR at all, such as package.json. A broken resource is never skipped.
  if (!isNamed && !/"resourceType"|xmlns(:\w+)?\s*=\s*["']http:\/\/hl7\.org\/fhir["']/.test(text)) return [];
  const { value: strictValue, issues } = readDocument(text, model);
  const value = strictValue ?? readDocument(escapeLineBreaksInStrings(text), model).value;
  const [problem] = issues;
  if (value === undefined && problem && (isNamed || problem.code === 'syntax')) {
    throw new UsageError(`Cannot read the definitions at ${name}:${problem.line}:${problem.column}. ${problem.message}`);
  }
  if (!isResource(value)) return [];
  const resources = value.resourceType === 'Bundle' ? valuesAt(value, 'entry.resource').filter(isResource) : [value];
  return resources.flatMap((resource) => [resource, ...liftContainedTerminology(resource)]);
}

// Published profiles have raw line breaks in their descriptions. HL7's tools load those, and the meaning is clear.
function escapeLineBreaksInStrings(text: string): string {
  if (!text.trimStart().startsWith('{')) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, (string) => string.replace(/[\t\r\n]/g, (one) => JSON.stringify(one).slice(1, -1)));
}

// A profile may bind to a value set that it contains, as `#id`. That one is listed as `<the profile's URL>#id`.
function liftContainedTerminology(resource: Resource): Resource[] {
  if (resource.resourceType !== 'StructureDefinition' && resource.resourceType !== 'ValueSet') return [];
  return valuesAt(resource, 'contained')
    .filter(isResource)
    .map((inner) =>
      inner.resourceType === 'ValueSet' ? { ...inner, url: `${stringAt(resource, 'url')}#${inner.id}` } : inner,
    );
}
