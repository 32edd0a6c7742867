import { compile } from './compile.js';
import { compileWithLibrary } from './library-engine.js';
import { parseFhirPath, Unsupported } from './parse.js';
import type { Evaluator } from './values.js';

const evaluators = new Map<string, Evaluator>();

/** Compiles an expression once: to closures where they suffice, and otherwise for the `fhirpath` library. */
export function evaluatorOf(expression: string): Evaluator {
  let evaluator = evaluators.get(expression);
  if (!evaluator) evaluators.set(expression, (evaluator = withFallback(expression)));
  return evaluator;
}

function withFallback(expression: string): Evaluator {
  const fallback = compileWithLibrary(expression);
  let closures: Evaluator;
  try {
    closures = compile(parseFhirPath(expression));
  } catch (error) {
    if (error instanceof Unsupported) return fallback;
    throw error;
  }
  return (focus, scope) => {
    try {
      return closures(focus, scope);
    } catch (error) {
      if (error instanceof Unsupported) return fallback(focus, scope);
      throw error;
    }
  };
}
