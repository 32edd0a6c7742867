import { scanXhtml } from '../../fhir/xml/scan-xhtml.js';
import type { ElementRules } from '../definitions/structure.js';
import type { Node } from '../tree/node.js';
import type { Run } from './run.js';
import type { SourceOf } from './value-rules.js';

/** The `narrative-language-control` and `narrative-source-control` extensions of a profile. */
export function checkNarrativeControls(
  narrative: Node,
  rules: ElementRules,
  { findings }: Run,
  sourceOf: SourceOf,
): void {
  const { narrativeSource: level } = rules;
  if (level !== undefined && hasUnattributedText(narrative.text('div') ?? '')) {
    const severity = level === 'error' || level === 'fatal' ? 'error' : level === 'warning' ? 'warning' : 'information';
    const message = 'All text in the narrative must have the class boilerplate, generated, extensions or additional.';
    findings.add({ severity, code: 'narrative', node: narrative, message, source: sourceOf('narrativeSource') });
  }
  if (!rules.narrativeLanguages) return;
  const languages = sectionLanguages(narrative.text('div') ?? '');
  for (const control of rules.narrativeLanguages) {
    const demand = unmetDemand(control, languages, narrative.resource.text('language'));
    if (demand) findings.error('narrative', narrative, `The narrative ${demand}.`, sourceOf('narrativeLanguages'));
  }
}

function unmetDemand(control: string, languages: string[], resourceLanguage: string | undefined): string | undefined {
  if (control === '_no') return languages.length > 0 ? 'cannot have sections by language' : undefined;
  if (control === '_yes')
    return languages.length === 0 ? 'must have a div with a lang attribute for each language' : undefined;
  const wanted = control === '_resource' ? resourceLanguage : control;
  if (wanted === undefined || languages.some((language) => language === wanted || language.startsWith(`${wanted}-`)))
    return;
  return `must have a div with lang='${wanted}'`;
}

function sectionLanguages(xhtml: string): string[] {
  const languages: string[] = [];
  let language: string | undefined;
  scanXhtml(xhtml, {
    attribute(_element, name, value) {
      if (name === 'lang' || name === 'xml:lang') language = value;
    },
    element(name, ancestors) {
      if (name === 'div' && ancestors.length === 1 && language !== undefined) languages.push(language);
      language = undefined;
    },
    text: () => undefined,
  });
  return languages;
}

function hasUnattributedText(xhtml: string): boolean {
  const attributedByDepth: boolean[] = [];
  let hasSourceClass = false;
  let found = false;
  scanXhtml(xhtml, {
    attribute(_element, name, value) {
      hasSourceClass ||= name === 'class' && /\b(boilerplate|generated|extensions?|additional)\b/.test(value);
    },
    element(_name, { length: depth }) {
      attributedByDepth[depth] = hasSourceClass || attributedByDepth[depth - 1] === true;
      hasSourceClass = false;
    },
    text({ length: depth }) {
      found ||= !attributedByDepth[depth - 1];
    },
  });
  return found;
}
