import type { Node } from '../tree/node.js';
import { isAbsoluteUrl, parseRestfulUrl } from '../tree/resolve-reference.js';
import { quoted } from '../wording.js';
import { checkDocumentOrMessage } from './documents.js';
import type { Run } from './run.js';

const pagingRelations = new Set(['first', 'previous', 'prev', 'next', 'last']);

/** The rules that https://hl7.org/fhir/bundle.html gives in prose. */
export function checkBundle(bundle: Node, run: Run): void {
  const type = bundle.text('type') ?? '';
  const entries = bundle.all('entry');
  for (const entry of entries) checkFullUrl(entry, type, run);
  checkLinks(bundle, type, run);
  const searchedType = type === 'searchset' ? searchedTypeOf(bundle, run) : undefined;
  if (type === 'searchset') for (const entry of entries) checkSearchEntry(entry, searchedType, run);
  if (type === 'document' || type === 'message') checkDocumentOrMessage(bundle, type, run);
}

function checkFullUrl(entry: Node, bundleType: string, { findings, model }: Run): void {
  const fullUrl = entry.child('fullUrl');
  const resource = entry.child('resource');
  const isOutcome = entry.child('search')?.text('mode') === 'outcome' || resource?.type.name === 'OperationOutcome';
  if (typeof fullUrl?.value !== 'string') {
    if (fullUrl || !resource || isOutcome || /^(transaction|batch)/.test(bundleType)) return;
    const message = 'Outside transactions and batches, an entry with a resource must have a fullUrl.';
    return findings.error('bundle-full-url', entry, message, { child: 'fullUrl' });
  }
  const url = fullUrl.value;
  if (!isAbsoluteUrl(url)) {
    return findings.error(
      'bundle-full-url',
      fullUrl,
      `The fullUrl ${quoted(url)} must be an absolute URL or a urn:uuid:.`,
    );
  }
  const restful = url.startsWith('http') ? parseRestfulUrl(url) : undefined;
  if (!resource || resource.isMalformed) return;
  if (!restful || !model.isResourceType(restful.type)) {
    if (
      resource.child('id') ||
      url.startsWith('urn:') ||
      entry.child('request') ||
      entry.child('response') ||
      isOutcome
    )
      return;
    const message = 'A resource must have an id, unless its fullUrl is a urn:uuid: or a urn:oid:.';
    return findings.error('bundle-full-url', resource, message, { child: 'id' });
  }
  const id = resource.text('id');

  if (restful.type !== resource.type.name || restful.id !== id) {
    const demand =
      id === undefined ? 'the resource must have that id' : `it must end in ${quoted(`${resource.type.name}/${id}`)}`;
    findings.error('bundle-full-url', fullUrl, `The fullUrl ${quoted(url)} is a RESTful address, so ${demand}.`);
  }
}

function checkLinks(bundle: Node, bundleType: string, { findings }: Run): void {
  const seen = new Set<string>();
  for (const link of bundle.all('link')) {
    const relation = link.text('relation') ?? '';
    const isPaging = pagingRelations.has(relation);
    // Some servers page a collection as if it were a searchset, and their partners accept that.
    if (isPaging && !['searchset', 'history', 'collection'].includes(bundleType)) {
      findings.error(
        'bundle-link',
        link,
        `A ${bundleType} has no pages, so it cannot have a ${quoted(relation)} link.`,
      );
    } else if ((isPaging || relation === 'self') && seen.has(relation)) {
      findings.error('bundle-link', link, `A Bundle can have only one ${quoted(relation)} link.`);
    }
    seen.add(relation);
  }
}

function searchedTypeOf(bundle: Node, { model }: Run): string | undefined {
  const self =
    bundle
      .all('link')
      .find((link) => link.text('relation') === 'self')
      ?.text('url') ?? '';
  const type = /(?:^|\/)([A-Z][A-Za-z]+)(?:\/_search)?$/.exec(self.split('?')[0] ?? '')?.[1];
  return type !== undefined && model.isResourceType(type) && !/[?&]_query=/.test(self) ? type : undefined;
}

function checkSearchEntry(entry: Node, searchedType: string | undefined, { findings }: Run): void {
  const mode = entry.child('search')?.text('mode');
  const resource = entry.child('resource');
  if (!resource)
    return findings.error('bundle-search', entry, 'An entry of a searchset must have a resource.', {
      child: 'resource',
    });
  if (resource.isMalformed) return;
  if (mode === 'match' && searchedType !== undefined && resource.type.name !== searchedType) {
    const message = `The self link searches ${searchedType}, so a ${resource.type.name} cannot have the search mode match.`;
    findings.error('bundle-search', resource, message);
  } else if (mode === 'outcome' && resource.type.name !== 'OperationOutcome') {
    findings.error('bundle-search', resource, `An entry with the search mode outcome must hold an OperationOutcome.`);
  } else if (!resource.child('id') && (mode === 'match' || mode === 'include')) {
    findings.error('bundle-search', resource, 'A resource that a search returns must have an id.', { child: 'id' });
  }
}
