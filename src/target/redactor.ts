const secretHeaders = new Set(['authorization', 'proxy-authorization', 'cookie', 'set-cookie']);
const mark = '[redacted]';

/** Removes secrets from whatever is about to be recorded. */
export class Redactor {
  readonly #secrets: string[];

  constructor(secrets: readonly (string | undefined)[]) {
    this.#secrets = secrets.filter((secret): secret is string => Boolean(secret));
  }

  text(text: string): string {
    return this.#secrets.reduce((clean, secret) => clean.replaceAll(secret, mark), text);
  }

  headers(headers: Readonly<Record<string, string>>): Record<string, string> {
    return Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [
        name,
        secretHeaders.has(name.toLowerCase()) ? `${/^Bearer /i.exec(value)?.[0] ?? ''}${mark}` : this.text(value),
      ]),
    );
  }
}
