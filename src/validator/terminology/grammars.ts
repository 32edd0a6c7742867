/** Code systems that are defined by a grammar rather than a list. Only the form of their codes is checked. */
export const grammars = new Map([
  ['urn:ietf:bcp:47', /^([a-z]{2,3}|[ix](?=-))(-[a-z\d]{1,8}){0,20}$/i],
  // FHIR itself allows the short names of its three formats where it asks for a media type.
  ['urn:ietf:bcp:13', /^([\w!#$&^.+-]+\/[\w!#$&^.+*-]+(\s*;.*)?|xml|json|ttl)$/],
]);

/** STU3 binds to these documents as if they were value sets. Each stands for a whole system. */
export const systemsByDocument = new Map([
  ['http://www.rfc-editor.org/bcp/bcp13.txt', 'urn:ietf:bcp:13'],
  ['http://tools.ietf.org/html/bcp47', 'urn:ietf:bcp:47'],
]);
