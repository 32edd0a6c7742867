import { isObject } from './resource.js';

/** A stretch of time in epoch milliseconds, both ends included. An open end is infinite. */
export interface DateRange {
  first: number;
  last: number;
}

const dateTime =
  /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(0[1-9]|[12]\d|3[01])(?:T(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/;

/**
 * The time that a FHIR date covers at its precision: `2024-03` is all of March.
 * A value with no offset of its own is read at `zoneMinutes` east of UTC, never in the process's time zone.
 */
export function parseDateRange(value: unknown, zoneMinutes = 0): DateRange | undefined {
  const match = typeof value === 'string' ? dateTime.exec(value) : null;
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second, fraction, zone] = match;
  const offset = (zone === undefined ? zoneMinutes : minutesEastOf(zone)) * 60_000;
  const at = (years: number, months: number): number =>
    Date.UTC(Number(year) + years, Number(month ?? 1) - 1 + months, Number(day ?? 1)) - offset;

  const timeOfDay = ((Number(hour ?? 0) * 60 + Number(minute ?? 0)) * 60 + Number(second ?? 0)) * 1000;
  const first = at(0, 0) + timeOfDay + Number((fraction ?? '').padEnd(3, '0').slice(0, 3));
  if (month === undefined) return { first, last: at(1, 0) - 1 };
  if (day === undefined) return { first, last: at(0, 1) - 1 };
  if (hour === undefined) return { first, last: first + 86_399_999 };
  if (second === undefined) return { first, last: first + 59_999 };
  return { first, last: first + 10 ** Math.max(0, 3 - (fraction?.length ?? 0)) - 1 };
}

/** The time that a Period covers. Undefined when it has no bound or one that cannot be read. */
export function parsePeriodRange(period: unknown, zoneMinutes = 0): DateRange | undefined {
  if (!isObject(period) || (period.start === undefined && period.end === undefined)) return undefined;
  const first = period.start === undefined ? -Infinity : parseDateRange(period.start, zoneMinutes)?.first;
  const last = period.end === undefined ? Infinity : parseDateRange(period.end, zoneMinutes)?.last;
  return first === undefined || last === undefined ? undefined : { first, last };
}

/** `2024-03-31T01:30:00Z`: a FHIR dateTime to the second. */
export function formatInstant(epochMilliseconds: number): string {
  return `${new Date(epochMilliseconds).toISOString().slice(0, 19)}Z`;
}

/** `2024-03-31`: the day in UTC. */
export function formatDay(epochMilliseconds: number): string {
  return new Date(epochMilliseconds).toISOString().slice(0, 10);
}

function minutesEastOf(zone: string): number {
  if (zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone.startsWith('-') ? -minutes : minutes;
}
