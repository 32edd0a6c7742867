import type { Exchange } from '../results/exchange.js';
import type { RunResults, ScenarioResult } from '../results/model.js';
import { formatCurl } from './curl.js';

export interface Evidence {
  exchange: Exchange;
  /** Absent when the harness received the request instead of sending it. */
  curl: string | undefined;
}

export type FindEvidence = (scenario: ScenarioResult) => Evidence | undefined;

/** Finds the exchange behind a failure or an error: the one that its finding names, or else its last. */
export function indexEvidence({ exchanges, suites }: RunResults): FindEvidence {
  const byId = new Map(exchanges.map((exchange) => [exchange.id, exchange]));
  return ({ outcome, finding, steps, suite }) => {
    if (outcome !== 'failed' && outcome !== 'error') return undefined;
    const exchange = byId.get(finding?.exchangeId ?? steps.flatMap(({ exchangeIds }) => exchangeIds).at(-1) ?? '');
    const wasReceived = suites.some(({ name, listened }) => name === suite && listened);
    return exchange && { exchange, curl: wasReceived ? undefined : formatCurl(exchange) };
  };
}

/** The finding as labelled lines, with its fix and the baseline's reason. */
export function describeFailure({ message, outcome, fix, knownFailure }: ScenarioResult): string {
  const lines = [
    message,
    outcome === 'failed' && fix && `Fix:      ${fix}`,
    knownFailure && `Known:    ${knownFailure}`,
  ];
  return lines.filter(Boolean).join('\n');
}
