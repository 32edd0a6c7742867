import { coreUrlPrefix } from '../definitions/structure.js';
import { visitDescendants, type Node } from '../tree/node.js';
import { quoted } from '../wording.js';
import type { Run } from './run.js';

/** A link within a narrative, or between it and the data, must lead to an id somewhere in the same file. */
export function checkAnchor(link: Node, id: string, { findings }: Run): void {
  let root = link;
  while (root.parent) root = root.parent;
  if (root.remember(anchorsIn).has(id)) return;
  findings.error('narrative-link', link, `The link to ${quoted(`#${id}`)} leads nowhere: nothing here has that id.`);
}

function anchorsIn(root: Node): Set<string> {
  const anchors = new Set<string>();
  visitDescendants(root, ({ name, value, type }) => {
    if (typeof value !== 'string') return;
    if (name === 'id') anchors.add(value);
    if (type.name === 'xhtml')
      for (const [, id = ''] of value.matchAll(/\s(?:id|name)\s*=\s*["']([^"']*)/g)) anchors.add(id);
  });
  return anchors;
}

/** The extensions that tie data to a part of the narrative. */
export function checkLinkToNarrative(extension: Node, url: string, run: Run): void {
  if (url === `${coreUrlPrefix}narrativeLink` || url === `${coreUrlPrefix}originalText`)
    checkLocalUrl(extension.child('value'), run);
  if (url !== `${coreUrlPrefix}textLink`) return;
  for (const part of extension.all('extension')) {
    const value = part.child('value');
    if (part.text('url') === 'htmlid' && typeof value?.value === 'string') checkAnchor(value, value.value, run);
    else if (part.text('url') === 'data') checkLocalUrl(value, run);
  }
}

function checkLocalUrl(link: Node | undefined, run: Run): void {
  if (typeof link?.value !== 'string' || !link.is('uri')) return;
  const [address = '', id] = link.value.split('#');
  const isInBundle = address.startsWith('urn:') && link.rootResource.parent !== undefined;
  if (id && (address === '' || isInBundle)) checkAnchor(link, id, run);
}
