/** Code systems that are defined by a grammar rather than a list. Only the form of their codes is checked. */
export const grammars = new Map([
  ['urn:ietf:bcp:47', /^([a-z]{2,3}|[ix](?=-))(-[a-z\d]{1,8})*$/i],
  // FHIR itself allows the short names of its three formats where it asks for a media type.
  ['urn:ietf:bcp:13', /^([\w!#$&^.+-]+\/[\w!#$&^.+*-]+(\s*;.*)?|xml|json|ttl)$/],
]);
