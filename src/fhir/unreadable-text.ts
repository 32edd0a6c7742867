/** How many levels of JSON containers or XML elements a document may have. Real ones stay under 50. */
export const maxNesting = 256;

/** Text that is not JSON or XML, or that is refused. */
export class UnreadableText extends Error {
  constructor(
    readonly reason: 'syntax' | 'too-deep' | 'doctype',
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export function tooDeep(offset: number): UnreadableText {
  return new UnreadableText('too-deep', `The content is nested more than ${maxNesting} levels deep.`, offset);
}
