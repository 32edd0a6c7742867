import type { Answer } from './answer.js';

const characterBudget = 8 * 1024 * 1024;

/** Lets the scenarios of a run share the answer to an identical GET. */
export class SharedReads {
  #answers = new Map<string, Promise<Answer>>();
  #budgetLeft = characterBudget;

  async read(key: string, fetch: () => Promise<Answer>): Promise<Answer> {
    const answers = this.#answers;
    const known = answers.get(key);
    if (known) return known;
    const pending = fetch();
    answers.set(key, pending);
    const answer = await pending;
    this.#budgetLeft -= answer.text.length;
    if (this.#budgetLeft < 0) answers.delete(key);
    return answer;
  }

  /** After a write, no earlier answer can be trusted. */
  forget(): void {
    this.#answers = new Map();
    this.#budgetLeft = characterBudget;
  }
}
