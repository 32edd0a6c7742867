import { isObject, type JsonObject } from '../../fhir/resource.js';

/**
 * `plain` locates a finding and may be shown. `personal` identifies a patient and is hidden wherever it recurs.
 * `explanation` is the text of an OperationOutcome. Anything else is `withheld`, since it could hold anything.
 */
export type ValueKind = 'plain' | 'personal' | 'explanation' | 'withheld';

/** May return a text to put in the value's place. */
export type Visit = (value: string, kind: ValueKind) => string | undefined;

interface Scope {
  /** Within a person, or a reference to a patient. */
  isAboutPerson: boolean;
  /** Within a name, identifier, address, attachment or the like. */
  isIdentifying: boolean;
  isOutcome: boolean;
  depth: number;
}

const oneOf = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join('|')})$`);

const plainKey = oneOf(`resourceType id reference fullUrl url system code version status \\w+Status intent priority use
  type mode relation method severity expression location profile versionId lastUpdated fhirVersion contentType language
  linkId question questionnaire unit op path etag start end date dateTime time timestamp authored authoredOn created
  issued lastModified daysOfWeek \\w+(Start|End)Time valueCode valueCanonical total rank order sequence size score`);
const structuralKey = oneOf('system use type code contentType resourceType');
const identifyingKey =
  oneOf(`_?(\\w*[iI]dentifier|name|address|telecom|contact|photo|birthDate|deceased\\w+|subscriberId)
  value(HumanName|Address|ContactPoint) \\w*[aA]ttachment presentedForm`);
const patientLink = oneOf('subject patient for beneficiary subscriber policyHolder');
// The labels and organisations within a person are ordinary words, which must stay readable elsewhere.
const impersonalKey = oneOf('type relationship payor generalPractitioner managingOrganization organization assigner');
const personType = oneOf('Patient RelatedPerson Person Coverage');
const maxDepth = 100;

/** Visits every text and number in a body. It trusts no structure, since the body may come from a faulty server. */
export function classifyValues(body: unknown, visit: Visit): unknown {
  const holder = { body };
  visitProperties(holder, { isAboutPerson: false, isIdentifying: false, isOutcome: false, depth: 0 }, visit);
  return holder.body;
}

function visitProperties(object: JsonObject, scope: Scope, visit: Visit): void {
  for (const key of Object.keys(object)) {
    const value = object[key];
    const replacement = visitValue(value, key, object, scope, visit);
    if (replacement !== undefined) object[key] = replacement;
  }
}

function visitValue(value: unknown, key: string, parent: JsonObject, scope: Scope, visit: Visit): string | undefined {
  if (value === null || typeof value === 'boolean') return undefined;
  if (typeof value !== 'object') return visit(String(value), kindOf(String(value), key, parent, scope));
  if (scope.depth > maxDepth) return visit('', 'withheld');
  if (isObject(value)) {
    visitProperties(value, enter(value, key, scope), visit);
  } else if (Array.isArray(value)) {
    const inner = { ...scope, depth: scope.depth + 1 };
    value.forEach((item: unknown, index) => {
      const replacement = visitValue(item, key, parent, inner, visit);
      if (replacement !== undefined) value[index] = replacement;
    });
  }
  return undefined;
}

function enter(object: JsonObject, key: string, scope: Scope): Scope {
  const { resourceType, reference } = object;
  const isResource = typeof resourceType === 'string';
  const refersToPatient = typeof reference === 'string' && /(Patient|RelatedPerson)\//.test(reference);
  const isStillPerson = scope.isAboutPerson && !impersonalKey.test(key);
  return {
    isAboutPerson: isResource
      ? personType.test(resourceType)
      : isStillPerson || refersToPatient || patientLink.test(key),
    isIdentifying: scope.isIdentifying || identifyingKey.test(key) || (!isResource && 'contentType' in object),
    isOutcome: isResource ? resourceType === 'OperationOutcome' : scope.isOutcome,
    depth: scope.depth + 1,
  };
}

function kindOf(value: string, key: string, parent: JsonObject, scope: Scope): ValueKind {
  const isCodingLabel = key === 'display' && 'code' in parent;
  if (scope.isIdentifying || identifyingKey.test(key)) {
    const isStructure = structuralKey.test(key) || (key === 'url' && value.includes('/StructureDefinition/'));
    if (isStructure && isCodeLike(value)) return 'plain';
    const isDetail = !isCodingLabel && !/^(start|end|data|url|title|rank|size|country)$/.test(key);
    return scope.isAboutPerson && isDetail ? 'personal' : 'withheld';
  }
  if (scope.isOutcome && (key === 'diagnostics' || key === 'text')) return 'explanation';
  if (key === 'display') return scope.isAboutPerson && !isCodingLabel ? 'personal' : 'withheld';
  return plainKey.test(key) && isCodeLike(value) ? 'plain' : 'withheld';
}

// Allows for the usual mistakes, such as "in progress" or a date with a space, but not for prose.
function isCodeLike(value: string): boolean {
  if (/^(data|mailto|tel):/i.test(value)) return false;
  return !/\s/.test(value) || /^([a-z]+ [a-z]+|[\d\sTZ:.+/-]{1,35})$/.test(value);
}
