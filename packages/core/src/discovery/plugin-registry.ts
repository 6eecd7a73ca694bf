import type { FactoryKind, FactoryKinds, TableFactory } from '../contracts/factory.js';
import { ValidationError } from '../errors/errors.js';
import { Secrets } from '../errors/secrets.js';
import { matchesAnyKey } from '../options/key-pattern.js';
import { type Candidate, contextMisses } from './candidate.js';
import type { StandIns } from './create-connectors.js';
import { ambiguous, type FactoryRequest, noContextMatch, unsupportedOptions } from './discovery-errors.js';
import { asTableFactory, kindsOf } from './factory-kinds.js';
import { findInstalledFactories, type InstalledFactories } from './installed-packages.js';
import { unsupportedKeys } from './supported-keys.js';

/** The one discovery: all factories, by kind, by required context, by supported properties; exactly one remains. */
export class PluginRegistry {
  readonly secrets = new Secrets();
  standIns: StandIns | undefined;
  private readonly registered = new Map<unknown, Candidate>();
  private installed: InstalledFactories | undefined;

  /** Each directory lies in an application whose dependencies are searched. */
  constructor(readonly applicationDirectories: readonly string[]) {}

  /** Registers a factory, or every factory among a module's exports. These win over installed ones. */
  use(plugin: object): void {
    if ('standInSource' in plugin) {
      this.standIns = plugin as StandIns;
      return;
    }
    const values = asTableFactory(plugin) ? [plugin] : Object.values(plugin);
    const factories = values.flatMap((value) => {
      const factory = asTableFactory(value);
      return factory ? [{ value, factory }] : [];
    });
    if (factories.length === 0) {
      throw new ValidationError('env.use() takes a factory, or a module that exports one, and this is neither.');
    }
    for (const { value, factory } of factories) {
      if (!this.registered.has(value)) this.registered.set(value, this.toCandidate(factory));
    }
  }

  /** A registry such as another thread has, which knows nothing of `use`. */
  installedOnly(): PluginRegistry {
    const registry = new PluginRegistry(this.applicationDirectories);
    registry.installed = this.installed;
    return registry;
  }

  async find<Kind extends FactoryKind>(request: FactoryRequest<Kind>): Promise<FactoryKinds[Kind]> {
    const { kind, properties, commonKeys } = request;
    for (const [key, value] of Object.entries(properties)) this.secrets.remember(key, value);
    const loaded = await Promise.all(
      this.matchingContext(request).map(async (candidate) => {
        const factory = await candidate.load(kind);
        return { candidate, factory, unsupported: unsupportedKeys(factory, properties, commonKeys) };
      }),
    );
    const distinct = loaded.filter(({ factory }, i) => loaded.findIndex((other) => other.factory === factory) === i);
    const [best] = distinct.toSorted((a, b) => a.unsupported.length - b.unsupported.length);
    if (best.unsupported.length > 0) throw unsupportedOptions(request, best);
    const matches = distinct.filter(({ unsupported }) => unsupported.length === 0);
    if (matches.length > 1) throw ambiguous(request, matches);

    const secretKeys = best.factory.secretProperties?.() ?? [];
    for (const [key, value] of Object.entries(properties)) {
      if (matchesAnyKey(secretKeys, key)) this.secrets.remember(key, value, true);
    }
    return best.factory as FactoryKinds[Kind];
  }

  private matchingContext(request: FactoryRequest): readonly Candidate[] {
    const matches = (candidate: Candidate): boolean =>
      candidate.kinds.includes(request.kind) && contextMisses(candidate, request.properties).length === 0;
    const registered = [...this.registered.values()];
    if (registered.some(matches)) return registered.filter(matches);
    this.installed ??= findInstalledFactories(this.applicationDirectories);
    const { candidates, problems } = this.installed;
    if (candidates.some(matches)) return candidates.filter(matches);
    // The user may install the package and try again in the same session.
    this.installed = undefined;
    throw noContextMatch(request, [...registered, ...candidates], problems);
  }

  private toCandidate(factory: TableFactory): Candidate {
    const className = factory.constructor?.name;
    return {
      origin: className && className !== 'Object' ? className : `env.use() number ${this.registered.size + 1}`,
      kinds: kindsOf(factory),
      context: factory.requiredContext(),
      load: async () => factory,
    };
  }
}
