import { ValidationError } from './errors.js';

interface StoredThing {
  /** Starts the error's sentence. */
  readonly subject: string;
  /** The plugin's package, without its scope. */
  readonly plugin: string;
  /** What else the user can do. By default, start the job afresh. */
  readonly otherwise?: string;
}

/** Refuses what a later release of a plugin has stored. */
export function checkStoredVersion<Version extends number | string>(
  found: Version,
  known: Version,
  { subject, plugin, otherwise = 'start the job afresh' }: StoredThing,
): void {
  if (found === known) return;
  throw new ValidationError(
    `${subject} has version ${found}, and this release reads version ${known}. ` +
      `Upgrade @freshet/${plugin}, or ${otherwise}.`,
  );
}
