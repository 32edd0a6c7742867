import { visitDescendants, type Node } from '../tree/node.js';
import { findInBundle, isAbsoluteUrl, parseRestfulUrl, resourcesMatching } from '../tree/resolve-reference.js';
import { quoted } from '../wording.js';
import type { Run } from './run.js';

/** The references of the first entry whose targets must be in the Bundle. */
const mustBeInside = new Set([
  'Composition.subject',
  'Composition.encounter',
  'Composition.author',
  'Composition.attester.party',
  'Composition.custodian',
  'Composition.event.detail',
  'Composition.section.author',
  'Composition.section.focus',
  'Composition.section.entry',
  'MessageHeader.focus',
]);

/** https://hl7.org/fhir/documents.html#content and https://hl7.org/fhir/messaging.html */
export function checkDocumentOrMessage(bundle: Node, kind: 'document' | 'message', run: Run): void {
  const entries = bundle.all('entry');
  const head = entries[0]?.child('resource');
  const headType = kind === 'document' ? 'Composition' : 'MessageHeader';
  // Later versions have invariants for these two.
  if (run.model.version === 'STU3') {
    if (head?.type.name !== headType) {
      run.findings.error('type', head ?? bundle, `The first entry of a ${kind} must be its ${headType}.`);
    }
    if (kind === 'document' && !bundle.child('meta')?.child('lastUpdated')) {
      const message = 'A document must have the time of its assembly in Bundle.meta.lastUpdated.';
      run.findings.error('cardinality-min', bundle, message, { child: 'meta.lastUpdated' });
    }
  }
  if (head?.type.name !== headType) return;

  visitDescendants(head, (node) => {
    if (mustBeInside.has(node.slot?.element.path ?? '')) checkIsInside(node, entries, kind, run);
    return node.name !== 'contained';
  });
  const stylesheets = findStylesheets(bundle, entries, run);
  // Only since R5 is a stylesheet part of a document without being referred to.
  const roots = [...entries.slice(0, 1), ...(run.model.version === 'R5' ? stylesheets : [])];
  for (const entry of unreachableEntries(bundle, entries, roots)) {
    const message = `No chain of references links this entry to the ${headType}. Refer to it, or remove it.`;
    if (kind === 'document' || run.model.version === 'R5') run.findings.error('bundle-unreachable', entry, message);
    else run.findings.warning('bundle-unreachable', entry, message);
  }
}

function checkIsInside(reference: Node, entries: Node[], kind: string, { findings }: Run): void {
  const text = reference.text('reference');
  if (text === undefined || text.startsWith('#') || resourcesMatching(reference).length > 0) return;
  const namesake = entryNamed(text, entries);
  const advice = namesake
    ? `An entry has that type and id, but references are matched by fullUrl, and its is ${quoted(namesake.text('fullUrl') ?? '')}.`
    : 'Add it as an entry.';
  findings.error('reference-unresolved', reference, `${quoted(text)} must be in the ${kind}. ${advice}`);
}

function findStylesheets(bundle: Node, entries: Node[], { findings }: Run): Node[] {
  return bundle.all('link').flatMap((link) => {
    const url = link.text('url');
    if (link.text('relation') !== 'stylesheet' || url === undefined) return [];
    const entry = entries.find((one) => one.text('fullUrl') === url) ?? entryNamed(url, entries);
    if (!entry && !isAbsoluteUrl(url))
      findings.error('bundle-link', link, `The stylesheet ${quoted(url)} must be in the Bundle.`);
    return entry ?? [];
  });
}

function entryNamed(url: string, entries: Node[]): Node | undefined {
  const { type, id } = parseRestfulUrl(url) ?? {};
  return entries.find((entry) => {
    const resource = entry.child('resource');
    return resource !== undefined && resource.type.name === type && resource.text('id') === id;
  });
}

// Links count in both directions, since a Provenance, for one, points at what it is about.
function unreachableEntries(bundle: Node, entries: Node[], roots: Node[]): Node[] {
  const neighbours = new Map(entries.map((entry) => [entry, [] as Node[]]));
  for (const entry of entries) {
    for (const { parent: other } of linksFrom(entry).flatMap((link) => findInBundle(bundle, entry, link))) {
      if (!other) continue;
      neighbours.get(entry)?.push(other);
      neighbours.get(other)?.push(entry);
    }
  }
  const reached = new Set(roots);
  for (const entry of reached) for (const neighbour of neighbours.get(entry) ?? []) reached.add(neighbour);
  return entries.filter((entry) => !reached.has(entry) && entry.child('resource'));
}

function linksFrom(entry: Node): string[] {
  const links: string[] = [];
  visitDescendants(entry.child('resource') ?? entry, (node) => {
    const { value } = node;
    if (typeof value !== 'string') return;
    if (node.name === 'reference' || node.is('uri')) links.push(value);
    if (node.type.name === 'xhtml')
      for (const [, link = ''] of value.matchAll(/(?:src|href)=["']([^"']+)/g)) links.push(link);
  });
  return links;
}
