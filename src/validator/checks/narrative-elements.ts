const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** What XHTML allows of one element. */
export interface ElementModel {
  attributes?: Set<string>;
  /** The only elements that it may hold. Then it holds no text either. */
  children?: Set<string>;
  /** The only elements that it may stand in. */
  parents?: Set<string>;
  /** Whether it holds running text, and so no blocks. */
  holdsText?: boolean;
  isBlock?: boolean;
}

export const commonAttributes = words(`abbr accesskey align axis char charoff class colspan dir headers id idref lang
  rowspan scope span style tabindex title valign width xml:lang xml:space`);

const nothing = new Set<string>();
const inTable = words('table');
const rowGroup = { parents: inTable, children: words('tr') };
const list = { isBlock: true, children: words('li') };
const inline = `abbr acronym address b bdo big cite code dfn em h1 h2 h3 h4 h5 h6 i kbd samp small span strong sub sup
  tt var`;

/** The basic formatting of HTML 4, and nothing that runs: https://hl7.org/fhir/narrative.html#xhtml */
export const elementModels = new Map<string, ElementModel>([
  ...[...words(inline)].map((name): [string, ElementModel] => [name, { holdsText: true }]),
  ...Object.entries({
    a: { holdsText: true, attributes: words('charset coords href hreflang name rel rev shape type') },
    area: { children: nothing, attributes: words('alt coords href nohref shape') },
    blockquote: { isBlock: true, attributes: words('cite') },
    br: { children: nothing },
    caption: { holdsText: true, parents: inTable },
    col: { parents: words('table colgroup') },
    colgroup: { parents: inTable },
    dd: { parents: words('dl') },
    div: { isBlock: true },
    dl: { children: words('dd dt') },
    dt: { holdsText: true, parents: words('dl') },
    hr: { children: nothing },
    img: { children: nothing, attributes: words('alt border height ismap longdesc src usemap') },
    li: { parents: words('ol ul') },
    map: { children: words('area'), attributes: words('name') },
    ol: list,
    p: { holdsText: true, isBlock: true },
    pre: { holdsText: true, isBlock: true, attributes: words('space') },
    q: { holdsText: true, attributes: words('cite') },
    table: {
      isBlock: true,
      children: words('caption col colgroup tbody tfoot thead tr'),
      attributes: words('border cellpadding cellspacing frame rules summary'),
    },
    tbody: rowGroup,
    td: { parents: words('tr'), attributes: words('nowrap') },
    tfoot: rowGroup,
    th: { parents: words('tr') },
    thead: rowGroup,
    tr: { parents: words('table tbody tfoot thead'), children: words('td th') },
    ul: list,
  }),
]);
