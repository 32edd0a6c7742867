/** A mistake that the user can fix. The command line prints its message alone, with no stack trace, and exits 2. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
