import { isResource, objectsAt, stringAt, type Resource } from './resource.js';

export interface SearchEntries {
  matches: Resource[];
  includes: Resource[];
}

/** Sorts a Bundle's entries. Where `search.mode` is absent, the resource's type decides. */
export function classifyEntries(bundle: Resource, searchedType: string): SearchEntries {
  const entries: SearchEntries = { matches: [], includes: [] };
  for (const { resource, search } of objectsAt(bundle, 'entry')) {
    if (!isResource(resource)) continue;
    const mode = stringAt(search, 'mode') ?? impliedMode(resource, searchedType);
    if (mode === 'include') entries.includes.push(resource);
    else if (mode !== 'outcome') entries.matches.push(resource);
  }
  return entries;
}

export function linkOf(bundle: Resource, relation: string): string | undefined {
  const link = objectsAt(bundle, 'link').find((candidate) => candidate.relation === relation);
  return stringAt(link, 'url');
}

function impliedMode(resource: Resource, searchedType: string): string {
  if (resource.resourceType === searchedType) return 'match';
  return resource.resourceType === 'OperationOutcome' ? 'outcome' : 'include';
}
