const badEntityPattern = /&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);)(\w{1,20};)?/;
const numericReference = /&#(\d+|x[\da-fA-F]+);/g;
const largestCodePoint = 0x10ffff;

/** Outside https://www.w3.org/TR/xml/#charsets. With the `u` flag, only a surrogate without its partner matches. */
// eslint-disable-next-line no-control-regex -- these are the characters that XML rules out
const badCharacter = /[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;

/** Says which character or entity in a text XML does not allow, if any. */
export function findBadCharacter(text: string): string | undefined {
  const code = badCharacter.exec(text)?.[0].charCodeAt(0);
  if (code !== undefined) return `XML cannot hold the character U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (!text.includes('&')) return undefined;

  const parsed = text.includes('<!') ? text.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, ' ') : text;
  const entity = badEntityPattern.exec(parsed);
  if (entity?.[1]) return `XML does not know the entity ${entity[0]}, so write the character itself`;
  if (entity) return 'write & as &amp;';
  for (const [reference, number = ''] of parsed.matchAll(numericReference)) {
    if (badCharacter.test(characterOf(number))) return `XML cannot hold the character ${reference.slice(0, 20)}`;
  }
  return undefined;
}

/** Replaces `&#106;` and `&#x6a;` by their characters. */
export function decodeCharacterReferences(text: string): string {
  return text.replace(numericReference, (_reference, number: string) => characterOf(number));
}

function characterOf(number: string): string {
  const code = Number(`0${number}`);
  return code > largestCodePoint ? '\uffff' : String.fromCodePoint(code);
}
