import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { scratchFolder } from '../support/cli.js';
import { serveOnLoopback } from '../support/http-server.js';

/** A folder outside the checkout with these files in it. */
export function folderWith(files: Record<string, string | Buffer>, name = 'features') {
  const folder = join(scratchFolder(), name);
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
  return folder;
}

/** An R4 feature with one scenario for each list of steps, tagged `@T-0` and onwards. */
export function featureOf(...scenarios: string[][]) {
  const written = scenarios.map((steps, index) => `@T-${index}\nScenario: number ${index}\n${steps.join('\n')}\n`);
  return `@R4\nFeature: Own\n${written.join('\n')}`;
}

export const patient = {
  resourceType: 'Patient',
  id: 'p1',
  name: [{ family: 'D\'Éxample & "Co"', given: ['A', 'B'] }],
};

/** Has no /metadata. Answers a Patient, in XML on request, and keeps what it was sent. */
export async function patientServer() {
  const requests: any[] = [];
  const baseUrl = await serveOnLoopback(async (request, response) => {
    const { method, url, headers } = request;
    if (url === '/metadata') return void response.writeHead(404).end();
    requests.push({ method, url, headers, body: await text(request) });
    response.writeHead(200, { 'Content-Type': 'Application/FHIR+json; charset=UTF-8', ETag: 'W/"3"' });
    if (headers.accept?.includes('xml'))
      response.end('<Patient xmlns="http://hl7.org/fhir"><id value="in-xml"/></Patient>');
    else if (url === '/Patient/invalid') response.end(JSON.stringify({ ...patient, gender: 'sometimes' }));
    else if (url!.startsWith('/Observation'))
      response.end(JSON.stringify({ resourceType: 'Bundle', type: 'searchset' }));
    else if (url === '/Patient')
      response.end(JSON.stringify({ resourceType: 'Bundle', entry: [{ resource: patient }] }));
    else response.end(JSON.stringify(patient));
  });
  return { baseUrl, requests };
}
