import type { Resource } from '../fhir/resource.js';
import { classifyEntries, linkOf, type SearchEntries } from '../fhir/search-bundle.js';
import { HarnessError, Inconclusive, Violation } from '../results/signals.js';
import type { Answer } from './answer.js';
import type { FhirClient, RequestOptions } from './client.js';
import { NoAnswer } from './connection.js';
import { queryPath, type Query } from './query.js';

export interface Page extends SearchEntries {
  /** From 1. */
  number: number;
  answer: Answer;
  bundle: Resource;
}

export interface SearchResult extends SearchEntries {
  query: Query;
  pages: [Page, ...Page[]];
}

/**
 * Streams the pages of a search, so that a large result need not fit in memory.
 * A failing or looping later page is a violation, never the end of the list.
 */
export async function* streamPages(client: FhirClient, query: Query, options?: RequestOptions): AsyncGenerator<Page> {
  let page = readPage(await client.get(queryPath(query), options), query.type);
  const visited = new Set([page.answer.url]);
  yield page;
  for (let url = nextUrl(client, page, visited); url !== undefined; url = nextUrl(client, page, visited)) {
    page = await fetchLaterPage(client, url, query.type, page.number + 1, options);
    yield page;
  }
}

/** All pages of a search that is known to be small. */
export async function searchAll(client: FhirClient, query: Query, options?: RequestOptions): Promise<SearchResult> {
  const pages: Page[] = [];
  for await (const page of streamPages(client, query, options)) pages.push(page);
  return resultOf(query, pages as SearchResult['pages']);
}

/** The first page alone, as a partner reads it who sends `_count` or `_summary`. */
export async function searchFirstPage(client: FhirClient, query: Query): Promise<SearchResult> {
  return resultOf(query, [readPage(await client.get(queryPath(query)), query.type)]);
}

export function readPage(answer: Answer, searchedType: string, number = 1): Page {
  const bundle = answer.requireStatus(200).resource('Bundle');
  return { number, answer, bundle, ...classifyEntries(bundle, searchedType) };
}

function resultOf(query: Query, pages: SearchResult['pages']): SearchResult {
  return {
    query,
    pages,
    matches: pages.flatMap((page) => page.matches),
    includes: pages.flatMap((page) => page.includes),
  };
}

async function fetchLaterPage(
  client: FhirClient,
  url: string,
  type: string,
  number: number,
  options?: RequestOptions,
): Promise<Page> {
  try {
    return readPage(await client.get(url, options), type, number);
  } catch (error) {
    const isTargetsFault = error instanceof Violation || (error instanceof NoAnswer && !error.failure.isLimit);
    if (!isTargetsFault) throw error;
    throw new Violation({ ...error.finding, summary: `Page ${number} of the search failed. ${error.finding.summary}` });
  }
}

function nextUrl(client: FhirClient, { bundle, answer, number }: Page, visited: Set<string>): string | undefined {
  const link = linkOf(bundle, 'next');
  if (link === undefined) return undefined;
  const { exchangeId } = answer;
  const evidence = { actual: link, where: `Bundle.link (next) of page ${number}`, exchangeId };
  const url = resolveLink(link, answer.url, client.baseUrl);
  if (url === undefined)
    throw new Violation({ summary: 'The next link is not a URL.', expected: 'a URL', ...evidence });
  if (!client.connection.isAllowed(url)) {
    const summary = 'The next link points away from the target, so it was not followed and the list is not complete.';
    throw new Inconclusive({ summary, expected: `a URL under ${client.baseUrl}`, ...evidence });
  }
  if (visited.has(url)) {
    throw new Violation({ summary: 'The pages of the search loop.', expected: 'a page not yet served', ...evidence });
  }
  const { maxPages } = client.connection.settings.limits;
  if (number >= maxPages) {
    throw new HarnessError({ summary: `The search has more pages than the limit of ${maxPages}.`, exchangeId });
  }
  visited.add(url);
  return url;
}

// `Encounter?page=2` is relative to the base URL; `?page=2` and `/fhir/…` to the page itself, as in a browser.
function resolveLink(link: string, pageUrl: string, baseUrl: string): string | undefined {
  const against = /^[?/.]/.test(link) ? pageUrl : `${baseUrl}/`;
  return URL.canParse(link, against) ? new URL(link, against).href : undefined;
}
