import { setTimeout as sleep } from 'node:timers/promises';
import { OutcomeSignal, SetupError } from '../../results/signals.js';
import { FhirClient, plainFhirHeaders } from '../../target/client.js';
import { searchAll } from '../../target/paging.js';
import { ScenarioContext } from '../context.js';
import { addNotice, type Session } from '../session.js';
import type { IndexProbe } from '../suite.js';
import { loadResources } from './load-resources.js';
import type { SeededData } from './seeded-data.js';

/** The suite's data set as it stands in the target, loaded on first use. Undefined when the run uses existing data. */
export async function seededData({ session }: ScenarioContext): Promise<SeededData | undefined> {
  if (!session.data.seed) return undefined;
  // A context of its own, since loading is not evidence of the scenario that happened to ask first.
  return new ScenarioContext(session).once('seeded data', seed);
}

/** A plain FHIR client for the address where test data is loaded. */
export function seedingClient({ connection }: Pick<Session, 'connection'>): FhirClient {
  const { baseUrl, seedUrl = baseUrl } = connection.settings;
  return new FhirClient(connection, { baseUrl: seedUrl, headers: plainFhirHeaders, onExchange: () => undefined });
}

async function seed(context: ScenarioContext): Promise<SeededData> {
  const { session } = context;
  const { suite, fhirVersion, runId, clock, options } = session;
  const dataset = suite.dataset?.({ fhirVersion, runId, now: clock(), options }) ?? [];
  const seeded = await loadResources(session, seedingClient(session), dataset).catch((error: unknown) => {
    if (!(error instanceof OutcomeSignal) || error instanceof SetupError) throw error;
    const remedy = 'Name a server that takes writes with --seed-url, or use existing data by leaving out --seed.';
    throw new SetupError({ ...error.finding, summary: `Seeding failed. ${error.finding.summary} ${remedy}` });
  });
  await waitForIndex(context, suite.indexProbes?.(seeded) ?? []);
  return seeded;
}

/** Waits, for a bounded time, until searches find what was just written. The scenarios then judge what is there. */
export async function waitForIndex({ session, client }: ScenarioContext, probes: readonly IndexProbe[]): Promise<void> {
  const { indexWaitSeconds } = session.data;
  const deadline = Date.now() + indexWaitSeconds * 1000;
  for (const probe of probes) {
    for (let pause = 50; await isLagging(client, probe); pause = Math.min(pause * 2, 1000)) {
      if (Date.now() + pause > deadline) {
        return addNotice(session, `Some test data was still not searchable ${indexWaitSeconds} s after loading it.`);
      }
      await sleep(pause);
    }
  }
}

async function isLagging(client: FhirClient, { query, ids }: IndexProbe): Promise<boolean> {
  try {
    const found = new Set((await searchAll(client, query, { fresh: true })).matches.map(({ id }) => id));
    return ids.some((id) => !found.has(id));
  } catch (error) {
    // Waiting does not mend a search that fails. Its scenario reports it.
    if (error instanceof OutcomeSignal && !(error instanceof SetupError)) return false;
    throw error;
  }
}
