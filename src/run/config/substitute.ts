import { UsageError } from '../../platform/usage-error.js';

const secretName = /secret|token|passw|passphrase|credential|(^|_)(key|apikey|pass|pwd)($|_)/i;

/** Fills in `${NAME}` and `${NAME:-default}`; `$${` is a literal `${`. Tells `onSecret` of variables named like one. */
export function substituteVariables(text: string, env: NodeJS.ProcessEnv, onSecret: (value: string) => void): string {
  return text.replace(/\$\$\{|\$\{([^}]*)(\}?)/g, (whole, inside: string, end: string) => {
    if (whole === '$${') return '${';
    const [, name, fallback] = /^([A-Za-z_]\w*)(?::-(.*))?$/s.exec(inside) ?? [];
    if (name === undefined || !end)
      throw new UsageError('expected ${NAME} or ${NAME:-default}. Write $${ for a literal ${.');
    const value = env[name];
    if (value && secretName.test(name) && !/_(URL|FILE|PATH|ID)$/i.test(name)) onSecret(value);
    if (value) return value;
    if (fallback !== undefined) return fallback;
    throw new UsageError(`the environment variable ${name} is ${value === undefined ? 'not set' : 'empty'}.`);
  });
}
