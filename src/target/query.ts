/** Search parameters in the order to send them. A list repeats the parameter. */
export type SearchParameters = Readonly<Record<string, string | number | readonly string[]>>;

export interface Query {
  type: string;
  parameters: SearchParameters;
}

/** `Encounter?patient=1&episodeofcare=2,3`, relative to the base URL. */
export function queryPath({ type, parameters }: Query): string {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values].flat().map((value) => `${encode(name)}=${encode(String(value))}`),
  );
  return pairs.length === 0 ? type : `${type}?${pairs.join('&')}`;
}

export function resourcePath(type: string, id: string): string {
  return `${type}/${encodeURIComponent(id)}`;
}

// Commas, colons and slashes are legal in a query, and the specifications print them bare.
function encode(text: string): string {
  return encodeURIComponent(text).replace(/%2C|%3A|%2F/g, decodeURIComponent);
}
