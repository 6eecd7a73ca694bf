import { type OptionValues, option, ValidationError } from '@freshet/core';
import { keysOf, nearestName, readOptions } from '@freshet/core/internal';
import { type Session, sessionSettings } from '@freshet/table/internal';

const shellSettings = {
  resultMode: option.enum(['table', 'changelog', 'tableau'], {
    key: 'execution.result-mode',
    aliases: ['sql-client.execution.result-mode'],
    default: 'table',
    help: "How the shell shows a query's result.",
  }),
  maxRows: option.integer({
    key: 'execution.max-table-result-rows',
    aliases: ['sql-client.execution.max-table-result.rows'],
    default: '1000000',
    help: 'The most rows that the `table` mode keeps. Below 1 there is no limit.',
  }),
};

/** The keys of Flink 1.9's client, after `execution.`, and the settings that they stand for. */
const LEGACY_KEYS: ReadonlyMap<string, readonly string[]> = new Map([
  ['type', ['execution.runtime-mode']],
  ['parallelism', ['parallelism.default']],
  ['min-idle-state-retention', ['table.exec.state.ttl']],
  ['max-idle-state-retention', ['table.exec.state.max-ttl']],
  ['restart-strategy.type', ['restart-strategy.type']],
  ['restart-strategy.attempts', ['restart-strategy.fixed-delay.attempts']],
  ['restart-strategy.delay', ['restart-strategy.fixed-delay.delay', 'restart-strategy.failure-rate.delay']],
  ['restart-strategy.max-failures-per-interval', ['restart-strategy.failure-rate.max-failures-per-interval']],
  ['restart-strategy.failure-rate-interval', ['restart-strategy.failure-rate.failure-rate-interval']],
]);

/** Where that client's defaults differ from the settings' own. */
const LEGACY_RESTART_DEFAULTS: ReadonlyMap<string, Readonly<Record<string, string>>> = new Map([
  ['fixed-delay', { attempts: '2147483647', delay: '10 s' } as Record<string, string>],
  ['failure-rate', { delay: '10 s' }],
]);

const WITHOUT_EFFECT: ReadonlyMap<string, string> = new Map([
  ['planner', 'there is one planner'],
  ['periodic-watermarks-interval', 'a watermark follows each row'],
  ['max-parallelism', 'state does not depend on the parallelism'],
  ['time-characteristic', "each table's schema declares its time attributes"],
]);

const OWN_OPTIONS = Object.values(shellSettings);
const EXECUTION_KEYS = [
  ...OWN_OPTIONS.map(({ key }) => key.slice('execution.'.length)),
  ...LEGACY_KEYS.keys(),
  ...WITHOUT_EFFECT.keys(),
  ...['current-catalog', 'current-database'],
];

export const SETTING_KEYS = [...OWN_OPTIONS, ...Object.values(sessionSettings)].map(({ key }) => key);

function executionKey(key: string): string {
  return key.startsWith('execution.') ? key.slice('execution.'.length) : '';
}

/** A session's settings, with the shell's own and the keys of environment files beside them. */
export class ClientSettings {
  private own: Record<string, string> = {};
  /** What `reset` goes back to. */
  private initial: Readonly<Record<string, string>> = {};

  constructor(private readonly session: Session) {}

  get values(): OptionValues<typeof shellSettings> {
    return readOptions(shellSettings, this.own);
  }

  all(): Record<string, string> {
    return { ...this.session.config.toProperties(), ...this.own };
  }

  set(key: string, value: string): void {
    const { session } = this;
    const declared = OWN_OPTIONS.find((it) => keysOf(it).includes(key));
    const short = executionKey(key);
    if (declared) {
      readOptions({ declared }, { [key]: value });
      this.own[declared.key] = value;
    } else if (LEGACY_KEYS.has(short)) this.setLegacy(short, value);
    else if (WITHOUT_EFFECT.has(short)) {
      if (short !== 'time-characteristic' || value !== 'event-time')
        session.warn(`'${key}' has no effect in Freshet: ${WITHOUT_EFFECT.get(short)}.`);
    } else {
      const likely = SETTING_KEYS.includes(key) ? undefined : nearestName(short, EXECUTION_KEYS);
      if (likely?.startsWith('current-') && likely === short)
        throw new ValidationError(`'${key}' is read only from an environment file. Run USE instead.`);
      if (likely) throw new ValidationError(`Unknown setting '${key}'. Did you mean 'execution.${likely}'?`);
      session.config.set(key, value);
    }
  }

  /** Makes the settings so far the ones that `reset` goes back to. */
  keepAsInitial(): void {
    this.initial = this.all();
  }

  reset(key?: string): void {
    const declared = [...OWN_OPTIONS, ...Object.values(sessionSettings)].find((it) => keysOf(it).includes(key ?? ''));
    const keys = key === undefined ? Object.keys({ ...this.initial, ...this.all() }) : [declared?.key ?? key];
    for (const each of keys.flatMap((it) => LEGACY_KEYS.get(executionKey(it)) ?? it)) {
      if (this.all()[each] === this.initial[each]) continue;
      delete this.own[each];
      this.session.config.reset(each);
      if (Object.hasOwn(this.initial, each)) this.set(each, this.initial[each]);
    }
  }

  private setLegacy(short: string, value: string): void {
    const { config } = this.session;
    for (const key of LEGACY_KEYS.get(short) ?? []) {
      try {
        if (short === 'max-idle-state-retention' && value === '0') config.reset(key);
        else config.set(key, value);
      } catch (error) {
        if (error instanceof ValidationError) error.message = error.message.replace(key, `execution.${short}`);
        throw error;
      }
    }
    if (short !== 'restart-strategy.type') return;
    for (const [name, fallback] of Object.entries(LEGACY_RESTART_DEFAULTS.get(value) ?? {})) {
      const key = `restart-strategy.${value}.${name}`;
      if (!Object.hasOwn(config.toProperties(), key)) config.set(key, fallback);
    }
  }
}
