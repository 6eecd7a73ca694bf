import { type Batch, type Clock, type Field, type MaybePromise, ValidationError } from '@freshet/core';
import { PluginRegistry, readOptions } from '@freshet/core/internal';
import {
  type Binding,
  Catalogs,
  type ModuleLoader,
  type PlannedJob,
  type PlanningEnvironment,
  planJob,
  queryFields,
} from '@freshet/planner';
import { Job, systemClock } from '@freshet/runtime';
import type { Insert, Query } from '@freshet/sql';
import type { JobClient } from '../api/job-client.js';
import type { Cluster } from '../remote/cluster.js';
import type { ResultSet } from '../results/outcome.js';
import { ResultChannel } from '../results/result-channel.js';
import { type Settings, sessionSettings, TableConfig } from './config.js';
import { inMemoryCatalogFactory } from './in-memory-catalog-factory.js';
import { toParameters } from './parameters.js';

export interface SessionOptions {
  /** Each lies in an application whose dependencies are searched for plugins. */
  readonly applicationDirectories: readonly string[];
  readonly clock?: Clock;
  /** For tests of operators: every job is restored from a checkpoint after each batch of input. */
  readonly restoreAfterEachBatch?: boolean;
  /** For tests of workers: files are cut into ranges of this size, and workers take part however small the input. */
  readonly testRangeBytes?: number;
  /** Loads the modules that CREATE FUNCTION names. By default, files and packages as seen from the working directory. */
  readonly loadModule?: ModuleLoader;
  readonly warn: (message: string) => void;
}

export type SessionEnvironment = PlanningEnvironment & { readonly settings: Settings };

export interface Explained {
  explain(): MaybePromise<string>;
}

export type PlannedQuery = ResultSet & Explained;

export type BoundInsert = Binding & { readonly insert: Insert };

/** The catalogs, plugins and settings that statements share, and the starting of their jobs. */
export class Session {
  readonly catalogs = new Catalogs();
  readonly plugins: PluginRegistry;
  readonly config: TableConfig;
  /** How many jobs have taken each folder name. */
  private readonly folderUses = new Map<string, number>();

  constructor(private readonly options: SessionOptions) {
    this.plugins = new PluginRegistry(options.applicationDirectories);
    this.plugins.use(inMemoryCatalogFactory);
    if (options.loadModule) this.catalogs.functions.loadModule = options.loadModule;
    this.config = new TableConfig(options.warn);
  }

  warn(message: string): void {
    this.options.warn(this.plugins.secrets.redact(message));
  }

  /** The session as it is now. */
  environment(): SessionEnvironment {
    const settings = readOptions(sessionSettings, this.config.toProperties());
    return {
      catalogs: this.catalogs,
      plugins: this.plugins,
      settings,
      timeZone: settings.timeZone,
      warn: (message) => this.warn(message),
    };
  }

  binding(parameters: readonly unknown[] = []): Binding {
    return { namespace: this.catalogs.current, parameters: toParameters(parameters) };
  }

  /** Where jobs go, unless they run in this process. */
  cluster(environment = this.environment()): Promise<Cluster> | undefined {
    if (environment.settings.target === 'local') return undefined;
    const given = this.config.toProperties();
    return import('../remote/cluster.js').then(({ Cluster }) => Cluster.open(environment, given));
  }

  /** The columns that a query gives. */
  async fieldsOf(query: Query, binding: Binding): Promise<readonly Field[]> {
    const environment = this.environment();
    try {
      return await queryFields(query, binding, environment);
    } catch (error) {
      const fields = await (await this.cluster(environment))?.foreignFields(query, binding);
      if (fields) return fields;
      throw error;
    }
  }

  async planQuery(query: Query, binding: Binding): Promise<PlannedQuery> {
    const environment = this.environment();
    const cluster = this.cluster(environment);
    if (cluster) return (await cluster).planQuery(query, binding);
    const channel = new ResultChannel();
    const plan = await planJob([{ ...binding, query, sink: channel.sink }], environment);
    const [{ root, target }] = plan.pipelines;
    const open = (): ReturnType<ResultSet['open']> => {
      const job = this.start(plan, environment.settings, undefined);
      // The reader gets the failure.
      job.done.catch(() => undefined);
      async function* batches(): AsyncGenerator<Batch, void> {
        try {
          yield* channel.read(job.done);
        } finally {
          await job.cancel();
        }
      }
      return { job, batches: batches() };
    };
    return { fields: target.fields, updating: root.updating, bounded: plan.bounded, explain: plan.explain, open };
  }

  async planInserts(inserts: readonly BoundInsert[]): Promise<Explained> {
    const environment = this.environment();
    const cluster = this.cluster(environment);
    return cluster ? (await cluster).planInserts(inserts) : planJob(inserts, environment);
  }

  async startInserts(
    inserts: MaybePromise<readonly BoundInsert[]>,
    environment = this.environment(),
  ): Promise<JobClient> {
    const cluster = this.cluster(environment);
    if (cluster) {
      const [opened, bound] = await Promise.all([cluster, inserts]);
      return opened.startInserts(bound);
    }
    // The folder is taken first, so that it does not depend on which earlier statements could be planned.
    const folder = this.takeFolder(environment.settings.jobName);
    return this.start(await planJob(await inserts, environment), environment.settings, folder);
  }

  private takeFolder(name: string | undefined): string {
    if (name === '') throw new ValidationError("'pipeline.name' is empty. Give the job a name, or reset the setting.");
    const uses = (this.folderUses.get(name ?? '') ?? 0) + 1;
    this.folderUses.set(name ?? '', uses);
    if (name === undefined) return `job-${uses}`;
    const safe = encodeURIComponent(name).replace(
      /^\.|\*/g,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
    );
    return uses === 1 ? safe : `${safe}-${uses}`;
  }

  private start(plan: PlannedJob, settings: Settings, folder: string | undefined): Job {
    const { clock = systemClock, restoreAfterEachBatch, testRangeBytes, warn } = this.options;
    return new Job(plan, {
      settings,
      timeZone: settings.timeZone,
      clock,
      plugins: this.plugins,
      folder,
      restoreAfterEachBatch,
      testRangeBytes,
      warn,
    });
  }
}
