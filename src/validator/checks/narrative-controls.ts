import { scanXhtml } from '../../fhir/xml/scan-xhtml.js';
import type { ElementRules } from '../definitions/structure.js';
import type { Node } from '../tree/node.js';
import type { Run } from './run.js';
import type { SourceOf } from './value-rules.js';

/** The `narrative-language-control` extension, by which a profile says which language sections a narrative has. */
export function checkNarrativeControls(
  narrative: Node,
  rules: ElementRules,
  { findings }: Run,
  sourceOf: SourceOf,
): void {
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
  });
  return languages;
}
