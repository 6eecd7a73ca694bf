import { checkStoredVersion } from '@freshet/core/internal';

/** `what` completes "The checkpoint's …". */
export function checkVersion(stored: { readonly version: number }, known: number, what: string): void {
  checkStoredVersion(stored.version, known, { subject: `The checkpoint's ${what}`, plugin: 'connector-filesystem' });
}
