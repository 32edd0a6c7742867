import { distance } from 'fastest-levenshtein';

/** The phrase that reads most like an undefined step, or undefined when none is close. */
export function nearestStep(text: string, phrases: readonly string[]): string | undefined {
  const typed = shapeOf(text);
  const scored = phrases.map((phrase) => {
    const shape = shapeOf(phrase);
    const edits = distance(typed, shape) / Math.max(typed.length, shape.length);
    return { phrase, difference: (edits + 1 - sharedWords(typed, shape)) / 2 };
  });
  const [nearest] = scored.sort((a, b) => a.difference - b.difference);
  return nearest && nearest.difference <= 0.62 ? nearest.phrase : undefined;
}

/** The wording without its values, so that a long quoted value does not count as a difference. */
function shapeOf(text: string): string {
  return text
    .replace(/"(?:[^"\\]|\\.)*"|\{string\}/g, '"')
    .replace(/\b\d+\b|\{(?:int|float)\}/g, '0')
    .replace(/\b(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)\b|\{word\}/g, '_')
    .replace(/^\^|\$$|\(\?:|[()]/g, '')
    .toLowerCase();
}

function sharedWords(one: string, other: string): number {
  const [words, otherWords] = [new Set(one.split(/\s+/)), new Set(other.split(/\s+/))];
  const shared = [...words].filter((word) => otherWords.has(word));
  return (2 * shared.length) / (words.size + otherWords.size);
}
