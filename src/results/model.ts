import type { FhirVersion } from '../fhir/version.js';
import type { Exchange } from './exchange.js';

export const outcomes = ['passed', 'failed', 'inconclusive', 'not-applicable', 'error'] as const;
export type Outcome = (typeof outcomes)[number];

export type Verdict = 'conformant' | 'not-conformant' | 'incomplete' | 'error';
export type Level = 'must' | 'should';
export type DataMode = 'existing' | 'seeded';

/** The content of `results.json`, from which every other report is made. */
export interface RunResults {
  formatVersion: 1;
  verdict: Verdict;
  /** Whether tags or a shard left scenarios out. */
  partial: boolean;
  /** Whether the run was stopped before its end. */
  interrupted: boolean;
  /** Whether a failed `should` counted as a `must`. */
  strict: boolean;
  tags?: string;
  /** Such as `2/4`. */
  shard?: string;
  harnessVersion: string;
  startedAt: string;
  finishedAt: string;
  suites: SuiteResult[];
  scenarios: ScenarioResult[];
  exchanges: Exchange[];
}

/** One suite, run in one FHIR version against one target. */
export interface SuiteResult {
  name: string;
  title: string;
  fhirVersion: FhirVersion;
  baseUrl: string;
  /** Whether the target was the embedded reference server. */
  reference: boolean;
  /** The roles claimed. */
  roles: string[];
  dataMode: DataMode;
  writes: boolean;
  /** Why the suite could not run at all. Each of its scenarios is then in error. */
  setupProblem?: string;
  notices: Notice[];
  coverage: ProfileCoverage[];
}

/** Something that the reader of a report should know beside the outcomes. */
export interface Notice {
  text: string;
  /** Whether it makes the claim of conformance weaker, as a replaced profile does. */
  weakensClaim: boolean;
}

/** How often the target sent each must-support element. A gap does not change the verdict. */
export interface ProfileCoverage {
  profile: string;
  title: string;
  resources: number;
  elements: { id: string; resources: number }[];
}

/** What a scenario demands, as its feature file says. */
export interface Requirement {
  /** Unique in a run and stable over runs: `ZD-COV-P[Coverage.payor]`, or `HL7-PR-01@R4` in a suite of several versions. */
  id: string;
  suite: string;
  fhirVersion: FhirVersion;
  requirement: string;
  level: Level;
  role?: string;
  feature: string;
  name: string;
  /** The publisher's page and section. */
  source?: string;
  description?: string;
  /** How an unclear or contradictory page was read. */
  rulings: string[];
  /** What to change when it fails. */
  fix?: string;
}

export interface ScenarioResult extends Requirement {
  outcome: Outcome;
  /** The whole finding as text. Empty for a pass. */
  message: string;
  finding?: Finding;
  startedAt: string;
  durationMs: number;
  steps: StepResult[];
}

export interface StepResult {
  /** With its keyword. */
  text: string;
  outcome: Outcome | 'skipped';
  durationMs: number;
  exchangeIds: string[];
  /** How many more exchanges the step had than are listed. */
  omittedExchanges?: number;
}

/** Why a scenario did not pass. */
export interface Finding {
  summary: string;
  expected?: string;
  actual?: string;
  where?: string;
  /** The exchange that shows it. */
  exchangeId?: string;
  /** Further cases of the same kind, and how many more there were than are listed. */
  details?: string[];
  omittedDetails?: number;
}
