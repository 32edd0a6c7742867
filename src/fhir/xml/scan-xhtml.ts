import { maxNesting } from '../unreadable-text.js';

export interface XhtmlVisitor {
  /** Called for each attribute of an element, before the element itself. Entities in the value are left as they are. */
  attribute(element: string, name: string, value: string): void;
  /** Names have no prefix. */
  element(name: string, ancestors: readonly string[]): void;
  /** Called for text that is more than white space. */
  text(ancestors: readonly string[]): void;
}

const attributePattern = /\s+([^\s=<>/"']+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')/y;
const tagEndPattern = /\s*\/?>/y;
const badEntityPattern = /&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);)(\w{1,20};)?/;
const mostAttributes = 100;
const slash = 0x2f;
const greaterThan = 0x3e;

/**
 * Reads the XHTML of a narrative in one pass, without building anything. Nearly every resource has one, and a general
 * XML parser would take longer over it than all the other checks together. Returns why it is not well-formed, if so.
 */
export function scanXhtml(text: string, visitor: XhtmlVisitor): string | undefined {
  const open: string[] = [];

  let hasRoot = false;

  for (let at = 0; at < text.length;) {
    const found = text.indexOf('<', at);
    const start = found === -1 ? text.length : found;
    while (at < start && text.charCodeAt(at) <= 0x20) at++;
    if (at < start) {
      if (open.length === 0) return 'there is text outside the div';
      visitor.text(open);
    }
    if (found === -1) break;

    const next = text[start + 1];
    if (next === '/') {
      const name = open.pop();
      at = name !== undefined && text.startsWith(name, start + 2) ? endOfTag(text, start + 2 + name.length) : -1;
      if (at === -1) return name === undefined ? 'there is an end tag too many' : `<${name}> is not closed`;
    } else if (next === '!' || next === '?') {
      const isData = text.startsWith('<![CDATA[', start);
      if (next === '?' && open.length > 0) return 'it cannot have a processing instruction';
      if (next === '!' && !isData && !text.startsWith('<!--', start)) return 'it cannot have a DOCTYPE';
      const closer = next === '?' ? '?>' : isData ? ']]>' : '-->';
      const end = text.indexOf(closer, start);
      if (end === -1) return `${closer} is missing`;
      if (isData) visitor.text(open);
      at = end + closer.length;
    } else {
      if (hasRoot && open.length === 0) return 'there is more after the div';
      if (open.length >= maxNesting) return `it is nested more than ${maxNesting} levels deep`;
      hasRoot = true;
      at = readStartTag(text, start + 1, open, visitor);
      if (at === -1)
        return 'a tag is malformed; write < as &lt;, and give each attribute once, with its value between quotes';
    }
  }
  if (open.length > 0) return `<${open.at(-1)}> is not closed`;
  return hasRoot ? findBadEntity(text) : 'there is no div';
}

/** Returns the offset after the tag, or -1. */
function readStartTag(text: string, start: number, open: string[], visitor: XhtmlVisitor): number {
  let at = start;
  while (isNameCharacter(text.charCodeAt(at))) at++;
  if (at === start) return -1;
  const written = text.slice(start, at);
  const name = written.includes(':') ? written.slice(written.indexOf(':') + 1) : written;
  const seen: string[] = [];
  while (text.charCodeAt(at) <= 0x20) {
    attributePattern.lastIndex = at;
    const attribute = attributePattern.exec(text);
    if (!attribute) break;
    at = attributePattern.lastIndex;
    const attributeName = attribute[1] ?? '';
    if (seen.includes(attributeName) || seen.push(attributeName) > mostAttributes) return -1;
    visitor.attribute(name, attributeName, attribute[2] ?? attribute[3] ?? '');
  }
  const end = endOfTag(text, at);
  if (end === -1) return -1;
  visitor.element(name, open);
  if (text.charCodeAt(end - 2) !== slash) open.push(written);
  return end;
}

function isNameCharacter(code: number): boolean {
  return (
    (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x3a) || (code >= 0x41 && code <= 0x5a) || code === 0x2d
  );
}

function endOfTag(text: string, at: number): number {
  if (text.charCodeAt(at) === greaterThan) return at + 1;
  tagEndPattern.lastIndex = at;
  return tagEndPattern.test(text) ? tagEndPattern.lastIndex : -1;
}

function findBadEntity(text: string): string | undefined {
  if (!text.includes('&') || !badEntityPattern.test(text)) return undefined;
  const entity = badEntityPattern.exec(text.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, ''));
  if (!entity) return undefined;
  return entity[1] ? `XML does not know the entity ${entity[0]}, so write the character itself` : 'write & as &amp;';
}
