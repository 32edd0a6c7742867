export const fhirJson = 'application/fhir+json';
export const jsonPatchMediaType = 'application/json-patch+json';

export interface MediaType {
  essence: string;
  parameters: Map<string, string>;
}

/** Reads a Content-Type without regard to case, spaces or quotes. */
export function parseMediaType(header: string): MediaType {
  const [essence = '', ...parameters] = header.toLowerCase().replace(/[\s"]/g, '').split(';');
  const pairs = parameters.filter(Boolean).map((parameter): [string, string] => {
    const [name = '', value = ''] = parameter.split('=');
    return [name, value];
  });
  return { essence, parameters: new Map(pairs) };
}

/** Whether `actual` is the `wanted` media type and has all its parameters. Further parameters are allowed. */
export function satisfiesMediaType(actual: string, wanted: string): boolean {
  const [have, want] = [parseMediaType(actual), parseMediaType(wanted)];
  return (
    have.essence === want.essence && [...want.parameters].every(([name, value]) => have.parameters.get(name) === value)
  );
}
