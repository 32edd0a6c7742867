import type { ResolveHook } from 'node:module';

const thisPackage = new URL('../index.js', import.meta.url).href;
const lentLibraries = ['chai', '@cucumber/cucumber'];

/**
 * A module hook for the user's steps, whose folder may have no `node_modules`. The package is always the running
 * one, since steps that another copy defines would register with that copy's Cucumber.
 */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier === 'xis-conformance') return next(thisPackage, context);
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!lentLibraries.includes(specifier)) throw error;
    return next(specifier, { ...context, parentURL: thisPackage });
  }
};
