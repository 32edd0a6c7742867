import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loads a CommonJS library on first use, for synchronous code that should not pay for it at start-up. */
export function loadLazily<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= require(name) as Library);
}
