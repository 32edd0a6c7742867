const regexes = new Map<string, RegExp>();
const anchors: Record<string, string> = { A: '^', z: '$', Z: '$' };

/** A regular expression from a definition. Most were written for Java or .NET. Throws for one that cannot be run. */
export function regexOf(pattern: string, flags = ''): RegExp {
  const key = `${flags}/${pattern}`;
  const regex = regexes.get(key) ?? translate(pattern, flags);
  if (regexes.size < 1000) regexes.set(key, regex);
  return regex;
}

function translate(pattern: string, flags: string): RegExp {
  const caseSensitive = pattern.replace(/^((?:\^|\(\?:)*)\(\?i\)/, '$1');
  // The Unicode flag is strict about escapes, so it is set only when needed, and punctuation is given by its code.
  const isUnicode = /\\p\{/i.test(pattern);
  const source = caseSensitive.replace(/\\([^])/g, (escape, character: string) => {
    if (isUnicode && /[ -/:-@[-`{-~]/.test(character)) return `\\x${character.charCodeAt(0).toString(16)}`;
    return anchors[character] ?? escape;
  });
  return new RegExp(source, `${flags}s${isUnicode ? 'u' : ''}${caseSensitive === pattern ? '' : 'i'}`);
}
