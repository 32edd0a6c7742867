import { UsageError } from '../platform/usage-error.js';

/** Results, baselines and manifests are all at format 1. */
export function refuseNewerFormat(formatVersion: unknown, file: string): void {
  if (Number(formatVersion) > 1) {
    throw new UsageError(
      `"${file}" has format version ${Number(formatVersion)}, from a newer xis-conformance. Upgrade to read it.`,
    );
  }
}
