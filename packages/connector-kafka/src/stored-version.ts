import { checkStoredVersion } from '@freshet/core/internal';

export function checkVersion(stored: { readonly version: number }, known: number, subject: string): void {
  checkStoredVersion(stored.version, known, { subject, plugin: 'connector-kafka' });
}
