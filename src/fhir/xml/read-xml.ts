import type * as Saxes from 'saxes';
import { loadLazily } from '../../platform/load-lazily.js';
import { maxNesting, tooDeep, UnreadableText } from '../unreadable-text.js';
import { fhirNamespace, type XmlElement } from './xml-element.js';

const saxes = loadLazily<typeof Saxes>('saxes');
const declarationNamespace = 'http://www.w3.org/2000/xmlns/';

export interface XmlDocument {
  root: XmlElement;
  /** What the XML declaration claims. */
  encoding: string | undefined;
  /** Where the first processing instruction outside the root starts. */
  instructionOffset: number | undefined;
}

/** Reads well-formed XML. A DTD is refused, so no entity is ever expanded. Throws UnreadableText. */
export function readXml(text: string): XmlDocument {
  const parser = new (saxes().SaxesParser)({ xmlns: true, position: false });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let encoding: string | undefined;
  let instructionOffset: number | undefined;

  const addText = (content: string): void => {
    const parent = open.at(-1);
    if (parent && (parent.namespace !== fhirNamespace || /[^ \t\r\n]/.test(content))) parent.content.push(content);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('xmldecl', (declaration) => (encoding = declaration.encoding));
  parser.on('processinginstruction', () => {
    if (open.length === 0) instructionOffset ??= text.lastIndexOf('<?', parser.position - 1);
  });
  parser.on('closetag', () => open.pop());
  parser.on('opentag', (tag) => {
    const offset = text.lastIndexOf('<', parser.position - 1);
    if (open.length >= maxNesting) throw tooDeep(offset);
    const attributes = Object.values(tag.attributes)
      .filter(({ uri }) => uri !== declarationNamespace)
      .map(({ name, uri, value }) => ({ name, namespace: uri, value }));
    const element: XmlElement = { name: tag.local, namespace: tag.uri, attributes, content: [], offset };
    open.at(-1)?.content.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on('doctype', () => {
    const message = 'FHIR XML may not have a DOCTYPE. Remove it, and write out any entities that it defines.';
    throw new UnreadableText('doctype', message, text.indexOf('<!DOCTYPE'));
  });
  parser.on('error', (error) => {
    throw new UnreadableText('syntax', `Not well-formed XML: ${error.message}`, Math.max(0, parser.position - 1));
  });
  parser.write(text).close();

  if (!root) throw new UnreadableText('syntax', 'Not well-formed XML: there is no root element.', 0);
  return { root, encoding, instructionOffset };
}
