type Headers = Readonly<Record<string, string>>;

/** `own` replaces any of `usual` with the same name, however it is capitalised. */
export function mergeHeaders(usual: Headers, own: Headers): Record<string, string> {
  const replaced = new Set(Object.keys(own).map((name) => name.toLowerCase()));
  return { ...Object.fromEntries(Object.entries(usual).filter(([name]) => !replaced.has(name.toLowerCase()))), ...own };
}
