import { counted, listed } from '../../platform/phrases.js';
import type { Answer } from '../../target/answer.js';
import { addNotice, type Session } from '../session.js';
import { seedingClient } from './seed.js';

const gone = new Set([404, 410]);

/** Deletes what the run created, newest first so that nothing is still referred to, and says what had to stay. */
export async function cleanUp(session: Session): Promise<void> {
  const client = seedingClient(session);
  const left: string[] = [];
  let isReachable = true;
  for (const url of session.created.splice(0).reverse()) {
    const answer: Answer | undefined = isReachable
      ? await client.send('DELETE', url).catch(() => undefined)
      : undefined;
    isReachable = answer !== undefined;
    if (!answer || !(answer.isSuccess || gone.has(answer.status))) left.push(url.split('/').slice(-2).join('/'));
  }
  if (left.length > 0) {
    addNotice(session, `${counted(left.length, 'test resource')} could not be deleted: ${listed(left, 50)}.`);
  }
}
