import { createHmac, randomBytes } from 'node:crypto';
import { unescape } from 'node:querystring';
import { isBsn } from '../../platform/bsn.js';

const capacity = 300_000;
const word = /[\p{L}\p{M}]+|\d+/gu;
const compound = /[\p{L}\p{M}\d]+(?:[-.@_+][\p{L}\p{M}\d]+)*/gu;
const identifyingParameter =
  /([?&](?:[\w:.-]{0,60}[.:])?(?:identifier|bsn|name|family|given|phonetic|birthdate|address[\w-]*|telecom|phone|email)(?::\w+)?=(?:[^\s&"|]{0,200}?(?:\||%7C))?)([^\s&"#\\]+)/gi;

// In a parameter of the server's own, capitalised words may well be a name.
const nameLikeParameter = /([?&][a-zA-Z][\w.-]{0,60}=)([A-Z](?:[a-z]|%[C-F]\w%\w\w){2}[a-zA-Z\d%+,]*)(?![^\s&"#])/g;

// Not as a code, since one in eleven SNOMED CT codes of that length passes the test of a BSN.
const nineDigits = /(?:(?<![\w.%+-])|(?<=[/=_-]|%7C|%2F))(?<!"code":"|sct\||sct%7C)\d{9}(?![\w])/gi;

// Parts of names that identify nobody, and words that the findings themselves are made of.
const commonWords = new Set(
  `van von der den het ten ter the and for not mrs dhr mevr test patient person name data home work example synthetic
  unknown encounter consent coverage task bundle location organization practitioner reference masked redacted`.split(
    /\s+/,
  ),
);

// Lives as long as the process, so that a label cannot be traced back by trying every number.
const labelKey = randomBytes(32);

/** Remembers what identifies the patients that were seen, to hide it where it recurs: in URLs, ids and messages. */
export class PatientDetails {
  readonly #known = new Set<string>();

  learn(value: string): void {
    if (this.#known.size >= capacity || value.length > 300) return;
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)/.exec(value) ?? [];
    const dates = year ? [`${year}-${month}-${day}`, `${day}-${month}-${year}`, `${year}${month}${day}`] : [];
    for (const piece of [...dates, ...piecesOf(value)]) {
      // A short number is more likely to be a count, a status or an id than the same house number.
      const isTelling = piece.length >= (/\d/.test(piece) ? 6 : 3) && !commonWords.has(piece.toLowerCase());
      if (isTelling) this.#known.add(keyOf(piece));
    }
  }

  /** Replaces each known detail, and any valid BSN, with a label that is the same for the same detail. */
  hide(text: string): string {
    const clean = text
      .replace(nameLikeParameter, (_whole, name: string, value: string) => name + labelOf(value))
      .replace(identifyingParameter, (whole, name: string, value: string) =>
        value.startsWith('[') ? whole : name + labelOf(value),
      )
      .replace(nineDigits, (digits) => (isBsn(digits) ? labelOf(digits) : digits));
    if (this.#known.size === 0) return clean;
    return this.#hideKnown(
      clean.replace(/(?<![\w.+%-])[\w.+-]*%[\w.+%-]+/g, (encoded) => {
        const decoded = unescape(encoded);
        return this.#hideKnown(decoded) === decoded ? encoded : labelOf(decoded);
      }),
    );
  }

  #hideKnown(text: string): string {
    const hide = (piece: string): string => (this.#known.has(keyOf(piece)) ? labelOf(piece) : piece);
    return text
      .replace(/\d{4}-\d\d-\d\d/g, hide)
      .replace(compound, (whole) => (this.#known.has(keyOf(whole)) ? labelOf(whole) : whole.replace(word, hide)));
  }
}

// Not the scheme of a URI, the domain of an email address or the letters in a number: those occur everywhere.
function piecesOf(value: string): string[] {
  const compounds = value.replace(/^\w+:(\S*[:/])?(?=\S+$)/, '').match(compound) ?? [];
  return compounds.flatMap((whole) => {
    const parts = whole.replace(/@.*/, '').match(/\d/.test(whole) ? /\d+/g : word) ?? [];
    // Both halves of a double name count, but not the label in a number such as POLICY-basic.
    return [whole, ...parts.filter((part) => whole.includes('@') || !/^\p{Ll}/u.test(part))];
  });
}

// A short name keeps its capital, so that Mr Post does not hide every POST.
function keyOf(piece: string): string {
  return piece.length < 5 ? piece : piece.toLowerCase();
}

function labelOf(value: string): string {
  return `[masked:${createHmac('sha256', labelKey).update(value.toLowerCase()).digest('hex').slice(0, 4)}]`;
}
