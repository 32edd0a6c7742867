import type { JsonPath } from '../json/walk-json.js';
import { childElements, type XmlElement } from './xml-element.js';

/** The offset of the element behind each path of the JSON form, or of its nearest ancestor. */
export function locateInXml(root: XmlElement, paths: readonly JsonPath[]): number[] {
  const groups = new Map<XmlElement, Map<string, XmlElement[]>>();
  const childrenNamed = (parent: XmlElement, name: string): XmlElement[] | undefined => {
    const byName = groups.get(parent) ?? groupChildren(parent);
    groups.set(parent, byName);
    return byName.get(name);
  };

  return paths.map((path) => {
    let element = root;
    for (const [index, step] of path.entries()) {
      if (typeof step === 'number') continue;
      const position = path[index + 1];
      const child = childrenNamed(element, step.replace(/^_/, ''))?.[typeof position === 'number' ? position : 0];
      if (!child) break;
      element = unwrapResource(child);
    }
    return element.offset;
  });
}

function groupChildren(parent: XmlElement): Map<string, XmlElement[]> {
  const byName = new Map<string, XmlElement[]>();
  for (const child of childElements(parent)) {
    const group = byName.get(child.name);
    if (group) group.push(child);
    else byName.set(child.name, [child]);
  }
  return byName;
}

// XML wraps a nested resource in an element named after its type. Only those names have a capital.
function unwrapResource(element: XmlElement): XmlElement {
  const [first] = element.content;
  return typeof first === 'object' && /^[A-Z]/.test(first.name) ? first : element;
}
