import { isResource } from '../../fhir/resource.js';
import { parseJson } from '../../platform/parse-json.js';
import { classifyValues, type ValueKind } from './classify-values.js';
import { outlineOf } from './outline.js';
import { PatientDetails } from './patient-details.js';

const mark = '[masked]';
const capacity = 50_000;

const plainHeader =
  /^(accept(-.*)?|access-control-.*|age|allow|(proxy-)?authorization|cache-control|connection|content-(encoding|language|length|location|type)|(set-)?cookie|date|etag|expires|if-.*|keep-alive|last-modified|location|pragma|prefer(ence-applied)?|retry-after|server|strict-transport-security|transfer-encoding|user-agent|vary|x-(correlation-id|request-id|powered-by))$/i;

// The words of findings themselves: an option, a code, an element's path, a small number, a date, a URL, a media type.
const vocabulary =
  /^([a-z_@-][a-zA-Z_-]*|[A-Z][A-Za-z]+[./][\w.:/[\]-]+|\d{0,3}|\d{4}-\d\d-\d\d[\dTZ:.+-]*|(https?|urn):\S+|(application|text)\/[\w+;= -]+)$/;

// With the label that `Answer.describeBody` puts before an excerpt, if it has one.
const quote = /((?:HTML page|broken JSON|not a resource|XML|text): )?"([^"]*)"/g;

/** Hides what identifies a patient, and keeps what locates a finding: ids, references, codes, systems and dates. */
export class Masker {
  readonly #details = new PatientDetails();
  readonly #shown = new Set<string>();
  readonly #hidden = new Set<string>();

  /** Something that the user typed, which findings may quote. */
  allow(value: string): void {
    this.#shown.add(fingerprint(value));
  }

  /** Reads a body without changing it, so that its values are recognised when a finding or a URL repeats them. */
  learn(text: string, json: unknown, showsExplanations: boolean): void {
    if (json === undefined) return this.#remember(text, false);
    if (isAboutTheServer(json)) return;
    classifyValues(json, (value, kind) => {
      if (kind === 'personal') this.#details.learn(value);
      this.#remember(value, isShown(kind, showsExplanations));
      return undefined;
    });
  }

  body(text: string, showsExplanations: boolean): string {
    const json = parseJson(text);
    if (json === undefined) return `[masked: ${Buffer.byteLength(text)} bytes that are not JSON]`;
    if (isAboutTheServer(json)) return text;
    return JSON.stringify(
      classifyValues(json, (_value, kind) => (isShown(kind, showsExplanations) ? undefined : mark)),
    );
  }

  headers(headers: Readonly<Record<string, string>>): Record<string, string> {
    const mask = (name: string, value: string): string =>
      plainHeader.test(name) || value === '[redacted]' ? this.text(value) : mark;
    return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, mask(name, value)]));
  }

  /** For a URL, or any other text that is shown but for the patient details in it. */
  text(text: string): string {
    return this.#details.hide(text);
  }

  /**
   * For a finding or a notice, where values from the target stand between double quotes. In `evidence` a quote is
   * hidden unless it is known to be harmless; in the harness's own `wording`, when it is known to come from the target.
   */
  message(text: string, kind: 'evidence' | 'wording'): string {
    if (text.length > 3 && this.#isHidden(text)) return mark;
    const isStrict = kind === 'evidence' || this.#hidden.size >= capacity;
    const mayShow = (value: string): boolean =>
      this.#shown.has(fingerprint(value)) || (!this.#isHidden(value) && (!isStrict || vocabulary.test(value)));
    return this.text(
      text
        .replace(quote, (whole, label: string | undefined, value: string) => {
          if (mayShow(value)) return whole;
          return label === undefined ? `"${mark}"` : `${label}"${outlineOf(value)}" ${mark}`;
        })
        .replace(/(?<!\w)'([^']{4,})'/g, (whole, value: string) => (this.#isHidden(value) ? `'${mark}'` : whole)),
    );
  }

  #isHidden(value: string): boolean {
    const key = fingerprint(value);
    return this.#hidden.has(key) && !this.#shown.has(key);
  }

  #remember(value: string, isShownValue: boolean): void {
    const memory = isShownValue ? this.#shown : this.#hidden;
    // What looks like vocabulary is hidden by this memory alone, so it still has room when the rest has none.
    const hasRoom = memory.size < capacity || (!isShownValue && memory.size < 4 * capacity && vocabulary.test(value));
    if (hasRoom) memory.add(fingerprint(value));
  }
}

function isShown(kind: ValueKind, showsExplanations: boolean): boolean {
  return kind === 'plain' || (kind === 'explanation' && showsExplanations);
}

function isAboutTheServer(json: unknown): boolean {
  return isResource(json) && json.resourceType === 'CapabilityStatement';
}

// The same for a value and for its excerpt in a message.
function fingerprint(value: string): string {
  if (value.length <= 100 && !/[\s"]/.test(value)) return value;
  const start = value.slice(0, 400).replace(/\s+/g, ' ').replaceAll('"', "'").trim().slice(0, 100);
  // Copied, since a slice would keep the whole text alive.
  return Buffer.from(start).toString();
}
