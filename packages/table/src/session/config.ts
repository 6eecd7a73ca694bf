import { type OptionValues, option, type Properties, ValidationError } from '@freshet/core';
import { keysOf, nearestName, readOptions, TimeZone } from '@freshet/core/internal';
import { plannerSettings } from '@freshet/planner';
import { formatPairs, runtimeSettings } from '@freshet/runtime';

export const sessionSettings = {
  timeZone: option.custom(
    { name: 'time zone', parse: (id) => (id === 'default' ? TimeZone.system() : TimeZone.of(id)) },
    {
      key: 'table.local-time-zone',
      default: 'default',
      help: "The zone in which `TIMESTAMP_LTZ` values are shown, cast and put in windows. `default` is the machine's.",
    },
  ),
  target: option.enum(['local', 'flink'], {
    key: 'execution.target',
    default: 'local',
    help: 'Where jobs run: in this process, or [on a Flink cluster](flink.md), whose settings start with `flink.`.',
  }),
  waitsForInserts: option.boolean({
    key: 'table.dml-sync',
    default: 'false',
    help: 'Whether `executeSql` waits for an insert to end. The command line always waits.',
  }),
  ...plannerSettings,
  ...runtimeSettings,
};

export type Settings = OptionValues<typeof sessionSettings>;

/** The runner checks these keys, when a job is sent to it. */
export const RUNNER_PREFIX = 'flink.';

const OPTIONS = Object.values(sessionSettings);
/** Scripts written for Flink set keys under these. */
const FLINK_KEY =
  /^(table|execution|pipeline|state|sql-client|sql-gateway|restart-strategy|taskmanager|jobmanager|rest|cluster|env|metrics|yarn|kubernetes|high-availability|python|fs|s3|security|akka|pekko|classloader|heartbeat|slot)\./;

/** A session's settings, under Flink's keys. A job uses those that were set when it was planned. */
export class TableConfig {
  private readonly given = new Map<string, string>();

  constructor(private readonly warn: (message: string) => void) {}

  /** Throws for a value or a key that cannot be right. A key of Flink's that means nothing here gets a warning. */
  set(key: string, value: string | number | boolean): this {
    const declared = OPTIONS.find((it) => keysOf(it).includes(key));
    const isLocal = this.get(sessionSettings.target.key)?.toLowerCase() === 'local';
    if (declared) readOptions({ declared }, { [key]: String(value) });
    else if (!key.startsWith(RUNNER_PREFIX)) {
      const known = OPTIONS.flatMap(keysOf);
      const likely = nearestName(key, known);
      const isSlip = likely !== undefined && differsSlightly(key, likely);
      if (isSlip || !FLINK_KEY.test(key)) {
        throw new ValidationError(
          `Unknown setting '${key}'. ${likely ? `Did you mean '${likely}'?` : 'The manual lists them under Settings.'}`,
        );
      }
      if (isLocal) this.warn(`The setting '${key}' has no effect in Freshet.`);
    }
    this.given.set(declared?.key ?? key, String(value));
    return this;
  }

  /** What was set, or else the default. */
  get(key: string): string | undefined {
    const declared = OPTIONS.find((it) => keysOf(it).includes(key));
    return this.given.get(declared?.key ?? key) ?? declared?.default;
  }

  /** Gives a key its default again, or without a key, all of them. */
  reset(key?: string): this {
    if (key === undefined) this.given.clear();
    else this.given.delete(OPTIONS.find((it) => keysOf(it).includes(key))?.key ?? key);
    return this;
  }

  /** A key is kept for at least `minMillis` after its last write, and its room is free by `maxMillis`. */
  setIdleStateRetentionTime(minMillis: number, maxMillis: number = Math.ceil(minMillis * 1.5)): this {
    if (minMillis > 0 && maxMillis <= minMillis)
      throw new ValidationError('The maximum retention time must be longer than the minimum.');
    return this.set('table.exec.state.ttl', minMillis).set('table.exec.state.max-ttl', maxMillis);
  }

  /** For the `getJobParameter` of functions. */
  addJobParameter(key: string, value: string | number | boolean): this {
    return this.append(sessionSettings.jobParameters.key, ',', formatPairs({ [key]: String(value) }));
  }

  /** For the `getCachedFile` of functions. */
  registerCachedFile(name: string, path: string): this {
    return this.append(sessionSettings.cachedFiles.key, ';', formatPairs({ name, path }));
  }

  private append(key: string, separator: string, text: string): this {
    return this.set(key, [this.get(key), text].filter(Boolean).join(separator));
  }

  toProperties(): Properties {
    return Object.fromEntries(this.given);
  }
}

/** Whether two keys differ by a slip in one word, and are not just long and alike. */
function differsSlightly(key: string, other: string): boolean {
  const [a, b] = [key, other].map((it) => it.replaceAll('_', '-').toLowerCase().split(/[.-]/));
  const differing = a.flatMap((word, i) => (word === b[i] ? [] : [[word, b[i] ?? '']]));
  return (
    a.join('') === b.join('') ||
    (a.length === b.length && differing.length === 1 && nearestName(differing[0][0], [differing[0][1]]) !== undefined)
  );
}
