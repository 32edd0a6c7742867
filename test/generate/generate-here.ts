import { join } from 'node:path';
import { generate } from '../../dist/src/generate/generate.js';
import { folderWith } from '../own/own-folder.js';

export function definitionsFolder(resources: object[]) {
  return folderWith(
    Object.fromEntries(resources.map((resource, index) => [`${index}.json`, JSON.stringify(resource)])),
    'definitions',
  );
}

export async function generateHere(resources: object[], out?: string) {
  const definitions = definitionsFolder(resources);
  const features = out ?? join(definitions, '..', 'features');
  return { ...(await generate({ definitions: [definitions], out: features })), features, definitions };
}
