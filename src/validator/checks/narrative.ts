import { scanXhtml, type XhtmlVisitor } from '../../fhir/xml/scan-xhtml.js';
import { xhtmlNamespace } from '../../fhir/xml/xml-element.js';
import type { Node } from '../tree/node.js';
import { quoted } from '../wording.js';
import type { Run } from './run.js';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

// https://hl7.org/fhir/narrative.html#xhtml: the basic formatting of HTML 4, and nothing that runs.
const elements =
  words(`a abbr acronym address area b bdo big blockquote br caption cite code col colgroup dd dfn div dl dt em
  h1 h2 h3 h4 h5 h6 hr i img kbd li map ol p pre q samp small span strong sub sup table tbody td tfoot th thead tr tt ul var`);
const commonAttributes =
  words(`abbr accesskey align axis char charoff class colspan dir headers id idref lang rowspan scope span
  style tabindex title valign width xml:lang xml:space`);
const ownAttributes = new Map([
  ['a', words('charset coords href hreflang name rel rev shape type')],
  ['area', words('alt coords href nohref shape')],
  ['blockquote', words('cite')],
  ['img', words('alt border height ismap longdesc src usemap')],
  ['map', words('name')],
  ['pre', words('space')],
  ['q', words('cite')],
  ['table', words('border cellpadding cellspacing frame rules summary')],
  ['td', words('nowrap')],
]);
const blocks = words('blockquote div ol p table ul');

export function checkNarrative(div: Node, { findings }: Run): void {
  if (typeof div.value !== 'string') return;
  const reader = new NarrativeReader();
  const { problem, hasText } = scanXhtml(div.value, reader);
  if (problem !== undefined)
    return findings.error('narrative', div, `The narrative is not well-formed XHTML: ${problem}.`);
  for (const breach of reader.breaches) findings.error('narrative', div, `${breach} (txt-1).`, { invariant: 'txt-1' });
  if (!hasText && !reader.hasImage) {
    findings.error('narrative', div, 'The narrative must have some text or an image (txt-2).', { invariant: 'txt-2' });
  }
}

class NarrativeReader implements XhtmlVisitor {
  readonly breaches: string[] = [];
  hasImage = false;
  private hasNamespace = false;

  attribute(element: string, name: string, value: string): void {
    if (name.startsWith('xmlns')) {
      if (value === xhtmlNamespace) this.hasNamespace = true;
      else if (name === 'xmlns') this.breaches.push(`A narrative cannot use the namespace ${quoted(value)}`);
    } else if (!commonAttributes.has(name) && !ownAttributes.get(element)?.has(name)) {
      this.breaches.push(`In a narrative ${quoted(element)} cannot have the attribute ${quoted(name)}`);
    } else if (name === 'href' || name === 'src') this.checkLink(value);
  }

  element(name: string, ancestors: readonly string[]): void {
    if (ancestors.length === 0 && (name !== 'div' || !this.hasNamespace)) {
      this.breaches.push(`A narrative must be one <div xmlns='${xhtmlNamespace}'>`);
    }
    if (!elements.has(name)) this.breaches.push(`A narrative cannot have the element ${quoted(name)}`);
    else if (blocks.has(name) && ancestors.includes('p')) this.breaches.push(`A paragraph cannot hold a <${name}>`);
    else if (name === 'img') this.hasImage = true;
  }

  private checkLink(url: string): void {
    if (/^\s*(javascript|vbscript):/i.test(url)) this.breaches.push('A narrative cannot link to a script');
    else if (!url.startsWith('data:') && /[\s"<>\\^`{}]/.test(url)) {
      this.breaches.push(`The link ${quoted(url)} in the narrative has characters that a URL cannot have`);
    }
  }
}
