import { randomUUID } from 'node:crypto';
import type { Stage, Status, StepResult as AllureStep, TestResult } from 'allure-js-commons';
import { requestLine, type Exchange } from '../../results/exchange.js';
import type { ScenarioResult, StepResult } from '../../results/model.js';
import type { Evidence } from '../evidence.js';
import { sha256 } from '../integrity/hashes.js';
import { markup, visibleText } from '../markup.js';
import { standingNames, type Standing } from '../standing.js';

// Written as text, so that only the types of Allure's library are needed. No status shows as "unknown".
const statuses = {
  passed: 'passed',
  failed: 'failed',
  error: 'broken',
  inconclusive: undefined,
  'not-applicable': 'skipped',
  skipped: 'skipped',
} satisfies Record<StepResult['outcome'], `${Status}` | undefined> as Record<StepResult['outcome'], Status | undefined>;

const stage = 'finished' as Stage;

export interface Setting {
  suiteTitle: string;
  standing: Standing;
  evidence: Evidence | undefined;
  /** Keeps an exchange as an attachment, and gives its file name. */
  attach(exchangeId: string): { exchange: Exchange; source: string } | undefined;
}

export function toTestResult(scenario: ScenarioResult, setting: Setting): TestResult {
  const { id, requirement, level, role = 'any role', feature, source = 'not given', knownFailure } = scenario;
  const { suiteTitle, standing, evidence } = setting;
  const start = Date.parse(scenario.startedAt);
  const historyId = sha256(`${scenario.suite} ${id}`).slice(0, 32);
  const grouping = {
    parentSuite: suiteTitle,
    suite: role,
    subSuite: feature,
    epic: suiteTitle,
    feature: role,
    story: feature,
  };
  const tags = [requirement, level, standing === 'warning' && 'warning', knownFailure !== undefined && 'known failure'];
  return {
    uuid: randomUUID(),
    historyId,
    testCaseId: historyId,
    fullName: id,
    name: `${requirement} ${scenario.name}`,
    status: statuses[scenario.outcome],
    // The categories go by this first word.
    statusDetails:
      standing === 'passed' ? {} : { message: `${standingNames[standing]}: ${visibleText(scenario.message)}` },
    stage,
    start,
    stop: start + scenario.durationMs,
    labels: [
      ...Object.entries(grouping).map(([name, value]) => ({ name, value })),
      { name: 'package', value: `${scenario.suite}.${requirement}` },
      { name: 'severity', value: level === 'must' ? 'critical' : 'minor' },
      ...tags.filter((tag) => tag !== false).map((value) => ({ name: 'tag', value })),
    ],
    // No parameters: Allure would mix them into the history id, and a reworded source would end the trend.
    parameters: [],
    descriptionHtml: describe({ ...scenario, source }, evidence),
    links: [],
    attachments: attachments(evidence ? [evidence.exchange.id] : [], setting, 'Evidence: '),
    steps: scenario.steps.map((step) => toStep(step, setting)),
  };
}

function describe(scenario: ScenarioResult, evidence: Evidence | undefined): string {
  const { id, level, source, description, rulings, outcome, fix, knownFailure } = scenario;
  const paragraphs = [
    ['Requirement', `${id} (${level})`],
    ['Source', source],
    ...rulings.map((ruling) => ['Ruling', ruling]),
    ['How to fix it', outcome === 'failed' ? fix : undefined],
    ['Known failure', knownFailure],
  ];
  return markup`${description?.split('\n\n').map((paragraph) => markup`<p>${paragraph}</p>`)}${paragraphs.map(
    ([label, text]) => text && markup`<p><strong>${label}:</strong> ${text}</p>`,
  )}${evidence?.curl && markup`<p><strong>Repeat the request:</strong></p><pre><code>${evidence.curl}</code></pre>`}`
    .source;
}

function toStep({ text, outcome, exchangeIds, omittedExchanges }: StepResult, setting: Setting): AllureStep {
  return {
    name: text,
    status: statuses[outcome],
    statusDetails: {},
    stage,
    steps: [],
    parameters: omittedExchanges ? [{ name: 'More exchanges than are shown', value: String(omittedExchanges) }] : [],
    attachments: attachments(exchangeIds, setting),
  };
}

function attachments(exchangeIds: readonly string[], { attach }: Setting, prefix = ''): TestResult['attachments'] {
  return exchangeIds
    .flatMap((exchangeId) => attach(exchangeId) ?? [])
    .map(({ exchange, source }) => ({ name: prefix + visibleText(requestLine(exchange)), source, type: 'text/plain' }));
}
