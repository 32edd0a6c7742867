import { parseFhirVersion } from '../../fhir/version.js';
import { extensionUrlOf } from '../profiles/discriminator-path.js';
import { childNamed, type Profile } from '../profiles/profile.js';
import type { Node } from '../tree/node.js';
import { isAbsoluteUrl } from '../tree/resolve-reference.js';
import { coreModelOf } from '../tree/type-model.js';
import { alternatives, quoted } from '../wording.js';
import { applyOnce } from './check-profile.js';
import { checkExtensionContext } from './extension-contexts.js';
import { checkLinkToNarrative } from './narrative-links.js';
import type { Run } from './run.js';

/** Checks an extension against its definition, wherever it stands. One that is not known is allowed. */
export function checkExtension(extension: Node, run: Run): void {
  const { findings } = run;
  const url = extension.text('url');
  if (url === undefined || url === '') return;
  if (!isAbsoluteUrl(url)) {
    if (extension.parent?.type.name === 'Extension') return;
    return findings.error('extension-url', extension, `The URL of an extension must be absolute, not ${quoted(url)}.`);
  }
  if (url.includes('|')) {
    findings.error('extension-url', extension, `The URL of an extension cannot have a version: ${quoted(url)}.`);
  }

  const problem = crossVersionProblem(url);
  if (problem)
    return findings.error('extension-url', extension, `${quoted(url)} is not a valid extension: ${problem}.`);
  checkLinkToNarrative(extension, url, run);

  const definition = run.profiles.lookUp(url);
  if (!definition || definition instanceof Error) {
    if (extension.sliceNames && extension.parent?.type.name === 'Extension') return;
    const reason = definition?.message ?? 'Its definition is not at hand.';
    return findings.notChecked(
      'not-checked-extension',
      extension,
      `The extension ${quoted(url)} was not checked. ${reason}`,
    );
  }
  if (definition.type.name !== 'Extension') {
    return findings.error(
      'extension-url',
      extension,
      `${quoted(url)} defines a ${definition.type.name}, not an extension.`,
    );
  }
  checkModifier(extension, definition, run);
  checkExtensionContext(extension, definition, run);
  applyOnce(extension, definition, run);
  checkParts(extension, definition, run);
}

// https://hl7.org/fhir/versions.html#extensions: an element of one version is an extension in the others.
function crossVersionProblem(url: string): string | undefined {
  const [, number, path] =
    /^http:\/\/hl7\.org\/fhir\/(\d\.\d)\/StructureDefinition\/extension-([\w.]+)/.exec(url) ?? [];
  if (number === undefined || path === undefined || ['1.0', '1.4', '6.0'].includes(number)) return undefined;
  const version = parseFhirVersion(number);
  if (!version) return `there is no FHIR ${number}`;
  const [root = '', ...names] = path.split('.');
  let type = coreModelOf(version).type(root);
  for (const name of names)
    type = (type?.slots.get(name) ?? type?.elements.find((one) => one.name === name)?.slots[0])?.type;
  return type ? undefined : `FHIR ${version} has no element ${path}`;
}

function checkModifier(extension: Node, { root, structure: { url } }: Profile, { findings }: Run): void {
  const expected = root.rules.isModifier ? 'modifierExtension' : 'extension';
  if (extension.name === expected) return;
  const message = `The extension ${url} ${root.rules.isModifier ? 'is' : 'is not'} a modifier, so it belongs in ${expected}.`;
  findings.error('extension-modifier', extension, message, { profile: url });
}

// A part with a relative URL has a meaning only if the definition gives it one.
function checkParts(extension: Node, { root, structure: { url } }: Profile, run: Run): void {
  for (const part of extension.all('extension')) {
    const name = part.text('url');
    if (name === undefined || part.sliceNames || isAbsoluteUrl(name)) continue;
    const known = (childNamed(root, 'extension')?.slices ?? []).flatMap(
      (slice) => extensionUrlOf(slice, run.profiles) ?? [],
    );
    if (known.includes(name)) continue;
    const advice = known.length > 0 ? ` Use ${alternatives(known)}.` : '';
    run.findings.error('extension-url', part, `The extension ${url} has no part ${quoted(name)}.${advice}`, {
      profile: url,
    });
  }
}
