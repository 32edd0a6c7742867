import { counted } from '../../platform/phrases.js';
import { Inconclusive, NotApplicable, Violation } from '../../results/signals.js';
import { isNotChecked } from '../../validator/rule-codes.js';
import type { Issue } from '../../validator/types.js';
import type { ScenarioContext } from '../context.js';
import type { ResourceSource } from './resource-source.js';
import { elementsWithRows, invariantsWithRows, parentElementId } from './rows.js';
import { surveyOf, type IssueGroup, type Survey } from './survey.js';

const listedCases = 5;

/** One row of a profile's feature: the validator has no error at this element, and the rule was exercised. */
export async function judgeElement(
  context: ScenarioContext,
  source: ResourceSource,
  profileId: string,
  elementId: string,
): Promise<void> {
  const survey = await surveyOf(context, source, profileId);
  const { keys } = rowsOf(survey);
  const isBreach = (issue: Issue): boolean => issue.severity === 'error' && !keys.has(issue.invariant ?? '');
  requireNone(survey, source, (issue) => issue.elementId === elementId && isBreach(issue));

  const element = survey.profile?.elements.find(({ id }) => id === elementId);
  if (!element && survey.profile?.replacesBundled) throw new NotApplicable('The given profile has no such rule.');
  const [unchecked] = groupsWhere(survey, (issue) => isNotChecked(issue) && issue.elementId === elementId);
  if (unchecked && element?.rules.every((rule) => rule === 'binding')) {
    throw new NotApplicable(`Not checked: ${unchecked.cases[0].issue.message}`);
  }
  // A forbidden element is exercised by its absence, wherever its parent occurs.
  requireOccurrence(survey, element?.max === 0 ? parentElementId(elementId) : elementId);
}

/** One `should` row: the validator has no warning at this element either, such as for an extensible binding. */
export async function judgeAdvice(
  context: ScenarioContext,
  source: ResourceSource,
  profileId: string,
  elementId: string,
): Promise<void> {
  const survey = await surveyOf(context, source, profileId);
  const isHere = (issue: Issue): boolean => issue.elementId === elementId && issue.invariant === undefined;
  requireNone(survey, source, (issue) => isHere(issue) && issue.severity === 'warning' && !isNotChecked(issue));

  const [unchecked] = groupsWhere(survey, (issue) => isHere(issue) && isNotChecked(issue));
  if (unchecked) throw new NotApplicable(`Not checked: ${unchecked.cases[0].issue.message}`);
  requireOccurrence(survey, elementId);
}

/** One row for an invariant, whether it is an error (`must`) or a warning (`should`). */
export async function judgeInvariant(
  context: ScenarioContext,
  source: ResourceSource,
  profileId: string,
  key: string,
): Promise<void> {
  const survey = await surveyOf(context, source, profileId);
  requireNone(survey, source, (issue) => issue.invariant === key && !isNotChecked(issue));

  const [unchecked] = groupsWhere(survey, (issue) => issue.invariant === key);
  if (unchecked) throw new Inconclusive(`Not checked: ${unchecked.cases[0].issue.message}`);
  const holders = survey.profile ? invariantsWithRows(survey.profile).filter((row) => row.key === key) : [];
  const holder = holders.find(({ elementId }) => occurs(survey, elementId)) ?? holders[0];
  if (!holder) throw new NotApplicable(`The profile has no rule "${key}".`);
  requireOccurrence(survey, holder.elementId);
}

/** Every error that no row reports. Without a profile: every error against base FHIR. */
export async function judgeRemainder(
  context: ScenarioContext,
  source: ResourceSource,
  profileId?: string,
): Promise<void> {
  const survey = await surveyOf(context, source, profileId);
  const { elementIds, keys } = rowsOf(survey);
  requireNone(
    survey,
    source,
    ({ severity, elementId = '', invariant = '' }) =>
      severity === 'error' && !elementIds.has(elementId) && !keys.has(invariant),
  );
}

/** Every error, for a scenario that stands alone instead of in a table of rows. */
export async function judgeWhole(context: ScenarioContext, source: ResourceSource, profileId?: string): Promise<void> {
  requireNone(await surveyOf(context, source, profileId), source, ({ severity }) => severity === 'error');
}

/** The elements and invariants that have a row of their own. None in a replaced profile, whose rules may differ. */
function rowsOf({ profile }: Survey): { elementIds: Set<string>; keys: Set<string> } {
  const withRows = profile?.replacesBundled ? undefined : profile;
  return {
    elementIds: new Set(withRows && elementsWithRows(withRows).map(({ id }) => id)),
    keys: new Set(withRows && invariantsWithRows(withRows).map(({ key }) => key)),
  };
}

function requireNone(survey: Survey, source: ResourceSource, isBreach: (issue: Issue) => boolean): void {
  const groups = groupsWhere(survey, isBreach);
  const [first, ...others] = groups.flatMap((group) => group.cases).slice(0, listedCases);
  if (first) {
    const total = groups.reduce((sum, group) => sum + group.total, 0);
    const standard = survey.profile?.title ?? 'base FHIR';
    throw new Violation({
      summary: `${first.resourceKey} does not conform to ${standard}${total > 1 ? ` (${counted(total, 'finding')} in all)` : ''}.`,
      expected: first.values
        ? first.issue.message
        : `${first.issue.elementId ?? first.issue.path} as ${standard} defines it`,
      actual: first.values ?? first.issue.message,
      where: `${first.issue.path} in ${first.resourceKey}`,
      exchangeId: first.exchangeId,
      details: others.map(
        ({ issue, resourceKey, values }) => `${issue.path} in ${resourceKey}: ${values ?? issue.message}`,
      ),
      omittedDetails: total - 1 - others.length,
    });
  }
  if (survey.gap) throw survey.gap;
  if (survey.resources === 0) throw new Inconclusive(source.whenEmpty);
}

function requireOccurrence(survey: Survey, elementId: string): void {
  if (!occurs(survey, elementId)) throw new NotApplicable(`The target never sent ${elementId}, which is optional.`);
}

function occurs(survey: Survey, elementId: string): boolean {
  return !elementId.includes('.') || survey.occurrences.has(elementId);
}

function groupsWhere(survey: Survey, test: (issue: Issue) => boolean): IssueGroup[] {
  return [...survey.groups.values()].filter(({ cases }) => test(cases[0].issue));
}
