import { Inconclusive, Violation } from '../../results/signals.js';
import type { Answer } from '../../target/answer.js';
import { streamPages } from '../../target/paging.js';
import { queryPath, type SearchParameters } from '../../target/query.js';
import type { ScenarioContext } from '../context.js';
import { consentCategories, inCategory } from './consent-searches.js';
import { countOnly, newestFirst } from './encounter-searches.js';
import { inNoEpisode } from './episode-filters.js';
import { listingQuery, type RecordKind } from './patient-record.js';
import { withPayors } from './payors.js';
import { patientId } from './starting-point.js';

// Searches that need no particular data. A server often answers each of them from code of its own.
const variants: Record<string, SearchParameters[]> = {
  Encounter: [newestFirst, countOnly, { ...newestFirst, _count: 1 }, inNoEpisode.parameters],
  Consent: [
    newestFirst,
    { ...newestFirst, _count: 1 },
    ...consentCategories.map((code) => inCategory(code).parameters),
  ],
  Coverage: [withPayors],
  EpisodeOfCare: [newestFirst],
};

/** The answers to ZorgDomein's searches of one kind, later pages included, whatever their bodies hold. */
export async function answersToSearches(context: ScenarioContext, kind: RecordKind): Promise<Answer[]> {
  const { client } = context;
  const listing = listingQuery(kind, await patientId(context));
  const queries = [{}, ...(variants[kind.type] ?? [])].map((more) => ({
    ...listing,
    parameters: { ...listing.parameters, ...more },
  }));
  const answers = new Set(await Promise.all(queries.map((query) => client.get(queryPath(query)))));
  try {
    for await (const page of streamPages(client, listing)) answers.add(page.answer);
  } catch (error) {
    // Paging has a requirement of its own; the answers that did come are still judged.
    if (!(error instanceof Violation || error instanceof Inconclusive)) throw error;
  }
  return [...answers];
}
