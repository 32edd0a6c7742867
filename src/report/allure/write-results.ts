import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stage, Status, type StepResult as AllureStep, type TestResult } from 'allure-js-commons';
import { formatExchange, requestLine, type Exchange } from '../../results/exchange.js';
import type { Outcome, RunResults, ScenarioResult } from '../../results/model.js';

// Allure shows a result with no status as "unknown", which is what inconclusive means.
const statuses: Record<Outcome | 'skipped', Status | undefined> = {
  passed: Status.PASSED,
  failed: Status.FAILED,
  error: Status.BROKEN,
  inconclusive: undefined,
  'not-applicable': Status.SKIPPED,
  skipped: Status.SKIPPED,
};

/** Made from the results instead of by a Cucumber reporter, so that both always agree and no host name gets in. */
export async function writeAllureResults(results: RunResults, folder: string): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const exchanges = new Map(results.exchanges.map((exchange) => [exchange.id, exchange]));
  const attached = new Set(results.scenarios.flatMap(({ steps }) => steps.flatMap(({ exchangeIds }) => exchangeIds)));
  for (const exchange of results.exchanges.filter(({ id }) => attached.has(id))) {
    writeFileSync(join(folder, attachmentName(exchange)), formatExchange(exchange));
  }
  for (const scenario of results.scenarios) {
    const result = toAllureResult(scenario, results, exchanges);
    writeFileSync(join(folder, `${result.uuid}-result.json`), JSON.stringify(result));
  }
}

function toAllureResult(
  scenario: ScenarioResult,
  { suites }: RunResults,
  exchanges: Map<string, Exchange>,
): TestResult {
  const { id, requirement, level, role = 'any role', feature, source = 'not given', fhirVersion } = scenario;
  const suite = `${suites.find(({ name }) => name === scenario.suite)?.title} (${fhirVersion})`;
  const start = Date.parse(scenario.startedAt);
  const historyId = createHash('sha256').update(id).digest('hex').slice(0, 32);
  const labels = { parentSuite: suite, suite: role, subSuite: feature, epic: suite, feature: role, story: feature };
  return {
    uuid: randomUUID(),
    historyId,
    testCaseId: historyId,
    fullName: id,
    name: `${requirement} ${scenario.name}`,
    status: statuses[scenario.outcome],
    statusDetails: scenario.message ? { message: scenario.message } : {},
    stage: Stage.FINISHED,
    start,
    stop: start + scenario.durationMs,
    labels: [
      ...Object.entries(labels).map(([name, value]) => ({ name, value })),
      { name: 'severity', value: level === 'must' ? 'critical' : 'minor' },
      ...[requirement, level].map((value) => ({ name: 'tag', value })),
    ],
    parameters: Object.entries({ Requirement: requirement, Level: level, Source: source }).map(([name, value]) => ({
      name,
      value,
    })),
    description: [scenario.description, ...scenario.rulings.map((ruling) => `Ruling: ${ruling}`)]
      .filter(Boolean)
      .join('\n\n'),
    links: [],
    attachments: [],
    steps: scenario.steps.map((step): AllureStep => ({
      name: step.text,
      status: statuses[step.outcome],
      statusDetails: {},
      stage: Stage.FINISHED,
      steps: [],
      parameters: [],
      attachments: step.exchangeIds
        .flatMap((exchangeId) => exchanges.get(exchangeId) ?? [])
        .map((exchange) => ({ name: requestLine(exchange), source: attachmentName(exchange), type: 'text/plain' })),
    })),
  };
}

function attachmentName({ id }: Exchange): string {
  return `${id}-attachment.txt`;
}
