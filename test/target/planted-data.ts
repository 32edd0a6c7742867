import { facade, practiceData } from '../zorgdomein/facade.js';
import { sendJson } from './facade-run.js';

// Synthetic, and each unlike anything that the harness itself prints.
export const secrets = {
  token: 'tok/Zq81+planted=Xv93kPw2',
  apiKey: 'key-Hh72planted&Jd01',
  cookie: 'sid77PlantedCookie12',
  pathKey: 'pathkeyQw83planted',
};

export const details = {
  bsn: '999911120',
  number: 'MRN-7733991',
  family: 'Zwanenbürgh',
  given: 'Quirijna',
  birthDate: '1931-07-23',
  badBirthDate: '23 juli 1931',
  street: 'Verzinselstraat',
  postalCode: '9876ZX',
  phone: '+31600099887',
  email: 'q.verzonnen@example.org',
  narrative: 'Narratiefgeheim',
  attachment: btoa('the scan of a passport'),
  display: 'Weergavenaam',
  contained: 'Ingeslotennaam',
  outcome: 'Uitkomstnaam',
  header: 'Kopregelnaam',
  broken: 'Kapottenaam',
  beyondTheCut: 'Afgekaptenaam',
  misplaced: 'Verdwaalde Naam',
  policy: 'POLIS5544332',
};

function plantedRecord() {
  const { bsn, number, family, given, birthDate, street, postalCode, phone, email } = details;
  const data = structuredClone(practiceData());
  const byId = (id) => data.find((resource) => resource.id === id);
  const text = {
    status: 'generated',
    div: `<div xmlns="http://www.w3.org/1999/xhtml"><blink>"${details.narrative}"</blink></div>`,
  };
  Object.assign(byId('0042'), {
    text,
    identifier: [{ system: 'http://fhir.nl/fhir/NamingSystem/bsn', value: bsn }, { value: number }],
    name: [{ family, given }],
    birthDate,
    deceasedDateTime: details.badBirthDate,
    address: [{ line: [`${street} 12`], postalCode }],
    telecom: [{ system: 'phone', value: phone }, { value: email }],
    photo: [{ contentType: 'image/png', data: details.attachment, size: 1 }],
  });
  Object.assign(byId('101'), {
    subject: { reference: 'Patient/0042', display: `${details.display}, "Q"` },
    contained: [{ resourceType: 'Patient', id: 'p', name: details.contained }],
    status: details.misplaced,
    meta: { profile: [`https://profiles.example/${family}`] },
  });
  Object.assign(byId('103'), { type: Array(4000).fill({ text: details.beyondTheCut }) });
  Object.assign(byId('201'), { text, sourceAttachment: { data: details.attachment, title: `${family}.pdf` } });
  Object.assign(byId('301'), { subscriberId: details.policy });
  return data;
}

/** A facade that repeats secrets and patient details wherever it can. */
export function leakyFacade() {
  const healthy = facade({ data: plantedRecord() });
  return (request, response) => {
    request.url = request.url.replace(`/${secrets.pathKey}`, '');
    const token = request.headers.authorization?.replace('Bearer ', '') ?? '';
    const echoes = [token, secrets.apiKey, secrets.cookie].flatMap((secret) => [
      secret,
      encodeURIComponent(secret),
      btoa(`user:${secret}`),
    ]);
    const query = `name=${encodeURIComponent(details.family)}&who=${details.given}&id=${details.bsn}&t=${encodeURIComponent(token)}`;
    response.setHeader('set-cookie', `session=${secrets.cookie}; Path=/`);
    response.setHeader('x-echo', echoes.join(' '));
    response.setHeader('x-patient', details.header);
    response.setHeader('location', `/Patient?${query}`);
    const diagnostics = `${'x'.repeat(145)} ${echoes.join(' ')}`;
    const outcome = (text) => ({
      resourceType: 'OperationOutcome',
      issue: [{ severity: 'error', code: 'exception', diagnostics: text }],
    });

    if (request.method === 'POST')
      return sendJson(response, outcome(`${details.family} ${diagnostics.slice(12)}`), 500);
    if (request.url.includes('_summary'))
      return sendJson(response, outcome(`No "${details.outcome}" ${details.outcome} ${echoes}`), 500);
    if (request.url.includes('missing'))
      return response.end(`{"name": "${details.broken}", "t": ${JSON.stringify(echoes)}`);
    if (request.url.includes('_include')) return response.end(Buffer.from(`{"name":"${details.family}"}`, 'latin1'));
    if (request.url.includes('/EpisodeOfCare')) {
      return sendJson(response, {
        resourceType: 'Bundle',
        link: [{ relation: 'next', url: `http://inner.invalid/?${query}` }],
      });
    }
    return healthy(request, response);
  };
}

/** The planted values that occur in a text, whole or in a telling part, plain or encoded. */
export function leaksIn(text: string, planted: Record<string, string>): string[] {
  const formsOf = (value: string) => [
    value,
    value.slice(0, 10),
    encodeURIComponent(value),
    Buffer.from(`user:${value}`).toString('base64'),
  ];
  return Object.entries(planted).flatMap(([name, value]) =>
    formsOf(value).some((form) => text.includes(form)) ? [name] : [],
  );
}
