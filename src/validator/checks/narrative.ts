import { scanXhtml, type XhtmlVisitor } from '../../fhir/xml/scan-xhtml.js';
import { xhtmlNamespace } from '../../fhir/xml/xml-element.js';
import type { Node } from '../tree/node.js';
import { alternatives, quoted } from '../wording.js';
import { commonAttributes, elementModels, type ElementModel } from './narrative-elements.js';
import { checkAnchor } from './narrative-links.js';
import type { Run } from './run.js';

export function checkNarrative(div: Node, run: Run): void {
  const { findings } = run;
  if (div.child('extension')) findings.error('narrative', div, 'The div of a narrative cannot have extensions.');
  if (typeof div.value !== 'string') return;
  const reader = new NarrativeReader();
  const problem = scanXhtml(div.value, reader);
  if (problem !== undefined)
    return findings.error('narrative', div, `The narrative is not well-formed XHTML: ${problem}.`);
  for (const breach of reader.breaches) findings.error('narrative', div, `${breach} (txt-1).`, { invariant: 'txt-1' });
  if (!reader.hasContent) {
    findings.error('narrative', div, 'The narrative must have some text or an image (txt-2).', { invariant: 'txt-2' });
  }
  for (const id of reader.linkedIds) checkAnchor(div, id, run);
}

class NarrativeReader implements XhtmlVisitor {
  readonly breaches: string[] = [];
  readonly linkedIds: string[] = [];
  hasContent = false;
  private hasNamespace = false;
  /** The model of the open element at each depth. */
  private readonly models: (ElementModel | undefined)[] = [];

  attribute(element: string, name: string, value: string): void {
    if (name.startsWith('xmlns')) {
      if (value === xhtmlNamespace) this.hasNamespace = true;
      else if (name === 'xmlns') this.breaches.push(`A narrative cannot use the namespace ${quoted(value)}`);
    } else if (!commonAttributes.has(name) && !elementModels.get(element)?.attributes?.has(name)) {
      this.breaches.push(`In a narrative ${quoted(element)} cannot have the attribute ${quoted(name)}`);
    } else if (name === 'href' || name === 'src') this.checkLink(value);
    else if (name === 'idref') this.linkedIds.push(value);
  }

  element(name: string, ancestors: readonly string[]): void {
    const model = elementModels.get(name);

    this.models[ancestors.length] = model;
    this.hasContent ||= name === 'img';

    if (ancestors.length === 0) {
      if (name !== 'div' || !this.hasNamespace)
        this.breaches.push(`A narrative must be one <div xmlns='${xhtmlNamespace}'>`);
      return;
    }
    const parent = ancestors[ancestors.length - 1] ?? '';
    const outer = this.models[ancestors.length - 1];
    if (!model) this.breaches.push(`A narrative cannot have the element ${quoted(name)}`);
    else if (outer?.children?.has(name) === false || (model.isBlock && outer?.holdsText && name !== 'p')) {
      this.breaches.push(`In a narrative <${parent}> cannot hold <${name}>`);
    } else if ((name === 'p' || name === 'a') && ancestors.includes(name)) {
      this.breaches.push(`In a narrative <${name}> cannot stand within another <${name}>`);
    } else if (model.parents && !model.parents.has(parent) && !model.parents.has(parent.replace(/.*:/, ''))) {
      this.breaches.push(`In a narrative <${name}> must stand in <${alternatives([...model.parents])}>`);
    }
  }

  text(ancestors: readonly string[]): void {
    this.hasContent = true;
    if (this.models[ancestors.length - 1]?.children)
      this.breaches.push(`In a narrative <${ancestors.at(-1)}> cannot hold text`);
  }

  private checkLink(url: string): void {
    if (/^(javascript|vbscript):/i.test(url)) this.breaches.push('A narrative cannot link to a script');
    else if (
      url.startsWith('data:') ? !/^data:\s*([\w.+-]+\/[\w.+-]+)?(;[^,]*)?,./s.test(url) : /^$|[\s"<>\\^`{}]/.test(url)
    ) {
      this.breaches.push(`The link ${quoted(url)} in the narrative is not a valid URL`);
    } else if (url.length > 1 && url.startsWith('#')) this.linkedIds.push(url.slice(1));
  }
}
