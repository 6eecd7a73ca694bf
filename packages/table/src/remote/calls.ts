import type { Runner } from '@freshet/core';
import type { DeclaredFunction } from '@freshet/functions';
import {
  type FunctionDefinition,
  isDeclaration,
  type NameSnapshot,
  type Namespace,
  type PlanningEnvironment,
  qualify,
} from '@freshet/planner';
import type { Call } from '@freshet/sql';
import { nameNode } from '../expressions/nodes.js';
import type { Declarations } from './declarations.js';
import { checkBuiltIn } from './dialect.js';
import { declareHive } from './hive.js';
import { locationOf } from './settings.js';
import { RUN_LOCALLY, refuse } from './syntax.js';

const UNBRIDGED: Readonly<Record<string, string>> = {
  'async-scalar': 'an asynchronous function',
  'async-table': 'an asynchronous function',
  'table-aggregate': 'a table aggregate',
};

interface JobParts {
  readonly environment: PlanningEnvironment;
  readonly names: NameSnapshot;
  readonly declarations: Declarations;
  readonly runner: Pick<Runner, 'packageFunction'>;
  readonly printing: boolean;
}

/** Declares the users' functions that a job calls, and gives each call the name that Flink knows. */
export class Calls {
  /** Whether any is in another language than JavaScript. */
  isForeign = false;
  private readonly functions = new Map<FunctionDefinition, string>();

  constructor(private readonly job: JobParts) {}

  async translate(call: Call, namespace: Namespace, place: 'expression' | 'from'): Promise<Call> {
    const { environment, names, declarations, printing } = this.job;
    const entry = names.functions.entryOf(call, namespace, place);
    if (!entry) {
      checkBuiltIn(call);
      return call;
    }
    const { definition } = entry;
    const foreign = isDeclaration(definition) && definition.language !== 'JAVASCRIPT' ? definition : undefined;
    this.isForeign ||= foreign !== undefined;
    const path = qualify([...(call.qualifier ?? []).map(({ value }) => value), call.name], namespace);
    const { functions } = environment.catalogs;
    const isTemporary = functions.temporaries().some((it) => it.definition === definition);
    // The Metastore has any other in a form that only Freshet reads.
    const isBareClass = foreign?.language === 'JAVA' && Object.keys(foreign.options ?? {}).length === 0;
    if (isBareClass && !isTemporary && declareHive(path[0], environment, declarations, printing))
      return { ...call, qualifier: path.slice(0, 2).map(nameNode) };

    let name = this.functions.get(definition);
    if (name === undefined) {
      // All become system functions, so one that was named in full must not hide a built-in or its namesake.
      const isTaken = [...this.functions.values()].some((it) => it.toLowerCase() === call.name.toLowerCase());
      name = call.qualifier || isTaken ? `${call.name}$${this.functions.size + 1}` : call.name;
      this.functions.set(definition, name);
      if (foreign) declarations.function(name, { ...foreign, resources: foreign.resources?.map(locationOf) });
      else await this.bridge(name, this.scriptOf(call, namespace, place), definition);
    }
    return { ...call, name, qualifier: undefined };
  }

  /** The fields of a JavaScript table function's rows. Undefined for any other function. */
  columnsOf(call: Call, namespace: Namespace): string[] | undefined {
    const definition = this.job.names.functions.entryOf(call, namespace, 'from')?.definition;
    if (!definition || (isDeclaration(definition) && definition.language !== 'JAVASCRIPT')) return undefined;
    const { overloads } = this.scriptOf(call, namespace, 'from');
    return overloads.flatMap(({ returns }) => (returns.kind === 'ROW' ? returns.fields.map(({ name }) => name) : []));
  }

  private scriptOf(call: Call, namespace: Namespace, place: 'expression' | 'from'): DeclaredFunction {
    const found = this.job.names.functions.find(call, namespace, place);
    if (!found || !('object' in found))
      return refuse(`the temporal table function '${call.name}' here`, 'Put it on the right of a join.', call);
    const what = UNBRIDGED[found.object.kind];
    return what ? refuse(`'${found.name}', which is ${what} in JavaScript`, RUN_LOCALLY, call) : found;
  }

  private async bridge(name: string, found: DeclaredFunction, definition: FunctionDefinition): Promise<void> {
    const origin = isDeclaration(definition) ? definition : undefined;
    const { className, jar } = await this.job.runner.packageFunction({ ...found, origin });
    this.job.declarations.function(name, { implementation: className, language: 'JAVA', resources: [jar] });
  }
}
