import type { Clock } from '../platform/clock.js';
import type { ScenarioResult } from '../results/model.js';
import type { ReportOptions } from './conclude.js';

/** The options of `run`: the command's flags in camel case. */
export interface RunOptions extends ReportOptions {
  /** One suite, or with `reference` a comma-separated list. */
  suite?: string | undefined;
  /** Test the embedded reference server instead of a target. */
  reference?: boolean | undefined;
  baseUrl?: string | undefined;
  /** The roles that the target claims; all by default. */
  role?: string | readonly string[] | undefined;
  fhirVersion?: string | undefined;
  /** A bearer token; `XIS_TOKEN` by default. */
  token?: string | undefined;
  /** Ids of existing data to start from. */
  task?: string | undefined;
  patient?: string | undefined;
  /** Load the suite's data set into the target. Implies `writes`. */
  seed?: boolean | undefined;
  seedUrl?: string | undefined;
  /** Seconds that seeded data may take to become searchable. */
  indexWait?: number | undefined;
  writes?: boolean | undefined;
  /** The only existing Task that may be cancelled. */
  cancelTask?: string | undefined;
  /** Values for the suite's own options, by name. */
  options?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** Seconds for each whole response. */
  timeout?: number | undefined;
  /** A Cucumber tag expression. */
  tags?: string | undefined;
  /** A folder with your own features and steps. */
  features?: string | undefined;
  definitions?: string | readonly string[] | undefined;
  /** How many scenarios run at once. */
  parallel?: number | undefined;
  /** Such as `2/4`. */
  shard?: string | undefined;
  clock?: Clock | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Told when a suite starts, with `done` 0, and after each scenario. */
export interface Progress {
  title: string;
  done: number;
  total: number;
  scenario?: ScenarioResult;
}
