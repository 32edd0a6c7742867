import { createHash } from 'node:crypto';

/**
 * The start of a profile's requirement ids, such as `BP-7C1E`. It depends on the canonical URL alone, and the
 * digits keep apart two URLs that end alike, so no other profile can ever change it.
 */
export function requirementStemOf(url: string): string {
  const digits = createHash('sha256').update(url).digest('hex').slice(0, 4);
  const name = slugOf(url);
  return `${/^[a-z]/.test(name) ? name : slugOf(`profile-${name}`)}-${digits}`.toUpperCase();
}

/** The last part of a URL, fit for a tag and for a file name on any system. */
export function slugOf(url: string): string {
  const last = url.split(/[/:]/).filter(Boolean).at(-1) ?? '';
  return last
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 80)
    .replace(/^-|-$/g, '');
}
