import type { Field, RuntimeMode, TableSink } from '@freshet/core';
import type { Expr } from '@freshet/functions';
import { type Insert, parseIdentifierPath, type Query } from '@freshet/sql';
import { bindInsert } from './binder/bind-insert.js';
import { bindQuery } from './binder/bind-query.js';
import { at, type BindContext, fail } from './binder/context.js';
import { hintedOptions } from './binder/hints.js';
import type { PlanningEnvironment } from './environment.js';
import { explainLogical, explainPhysical } from './explain/explain.js';
import { ref } from './expressions/references.js';
import { explainOverflow } from './limits.js';
import { named } from './logical/build.js';
import { callsCurrentWatermark } from './logical/current-watermark.js';
import { readsVersions } from './logical/join-analysis.js';
import type { OutputNode, Plan, ScanNode } from './logical/plan.js';
import { timeKindOf } from './logical/traits.js';
import { inputsOf, nodesOf, transformUp } from './logical/traverse.js';
import { withLocalAggregates } from './parallel/local-aggregates.js';
import { threadChooser } from './parallel/scan-threads.js';
import type { JobPlan, PhysicalNode, Pipeline, SinkTarget, Twins } from './physical/nodes.js';
import { planPhysical } from './physical/plan-physical.js';
import { deadLetterTarget, planSink } from './physical/plan-sink.js';
import { digest, StateIds } from './physical/state-ids.js';
import { alignScans } from './reuse/align-scans.js';
import { findTwins } from './reuse/find-twins.js';
import { withNeededRules } from './rules/needed-rules.js';
import { optimize } from './rules/optimize.js';
import type { Namespace } from './tables/catalogs.js';
import { NameSnapshot } from './tables/name-snapshot.js';
import { type OpenedSink, openSink } from './tables/open-sink.js';
import { openTable } from './tables/open-table.js';

/** What a statement's text leaves open. */
export interface Binding {
  readonly namespace: Namespace;
  readonly parameters: readonly Expr[];
}

/** A query whose rows go to a table, or to a sink that hands them to the caller. */
export type JobRequest = Binding & ({ readonly insert: Insert } | { readonly query: Query; readonly sink: TableSink });

export interface PlannedJob extends JobPlan {
  explain(): string;
}

interface Draft {
  readonly context: BindContext;
  readonly bound: OutputNode;
  readonly sinkName: string;
  readonly sinkReadsWatermarks: boolean;
  finish(id: string, plan: OutputNode, root: PhysicalNode, stateIds: StateIds, mode: RuntimeMode): Pipeline;
}

async function contextFor(
  query: Query,
  { namespace, parameters }: Binding,
  environment: PlanningEnvironment,
): Promise<BindContext> {
  const names = new NameSnapshot(environment.catalogs, environment);
  await names.loadAllIn(query, namespace);
  return {
    names,
    namespace,
    parameters,
    commonQueries: new Map(),
    views: [],
    warn: (message) => environment.warn(message),
  };
}

function bindOutput(query: Query, context: BindContext): OutputNode {
  const { plan, columns } = bindQuery(query, context, undefined, true);
  return { kind: 'output', input: plan, items: columns.map(({ name, column }) => named(name, ref(column))) };
}

function fieldsOf({ items }: OutputNode): Field[] {
  return items.map(({ column: { name, type } }) => ({ name, type }));
}

/** The columns that a query gives. It opens no connector. */
export async function queryFields(query: Query, binding: Binding, environment: PlanningEnvironment): Promise<Field[]> {
  return contextFor(query, binding, environment)
    .then((context) => fieldsOf(bindOutput(query, context)))
    .catch(explainOverflow);
}

async function draft(request: JobRequest, environment: PlanningEnvironment): Promise<Draft> {
  const context = await contextFor('query' in request ? request.query : request.insert.query, request, environment);
  if ('query' in request) {
    const bound = bindOutput(request.query, context);
    const target = {
      tableName: 'result',
      label: 'Result',
      sink: request.sink,
      fields: fieldsOf(bound),
      overwrite: false,
      staticPartition: new Map(),
    };
    const finish: Draft['finish'] = (id, _plan, root) => ({
      root,
      target: { ...target, id, changelogMode: root.updating ? 'retract' : 'append', keyColumns: undefined },
    });
    return { context, bound, sinkName: 'result', sinkReadsWatermarks: false, finish };
  }
  const { insert } = request;
  const opened = await sinkNamed(
    insert.table.parts.map(({ value }) => value),
    insert,
    context,
    environment,
  );
  if (insert.overwrite && !opened.sink.supportsOverwrite) {
    fail(`The connector of table '${opened.name}' cannot overwrite. Use INSERT INTO.`, insert.table);
  }
  const { plan: bound, staticPartition } = bindInsert(insert, opened, context);
  const finish: Draft['finish'] = (id, plan, root, stateIds, mode) => {
    if (insert.overwrite && mode === 'streaming') {
      fail(
        "INSERT OVERWRITE replaces rows when its input ends, so it needs batch: SET 'execution.runtime-mode' = 'batch'.",
        insert.table,
      );
    }
    const pipeline = planSink(id, insert, opened, plan, root, stateIds);
    return { ...pipeline, target: { ...pipeline.target, staticPartition } };
  };
  return { context, bound, sinkName: opened.fullName, sinkReadsWatermarks: opened.partitionKeys.length > 0, finish };
}

async function sinkNamed(
  parts: readonly string[],
  insert: Insert | undefined,
  context: BindContext,
  environment: PlanningEnvironment,
): Promise<OpenedSink> {
  await context.names.load(parts, context.namespace);
  const entry = at(insert?.table ?? {}, () => context.names.get(parts, context.namespace));
  return openSink(entry, hintedOptions(insert?.hints ?? []), environment);
}

async function openTables(plan: OutputNode, environment: PlanningEnvironment): Promise<OutputNode> {
  const opened = new Map<Plan, Plan>();
  for (const node of nodesOf(plan)) {
    if (node.kind === 'table' && !opened.has(node)) opened.set(node, await openTable(node, environment));
  }
  return transformUp(plan, (node) => opened.get(node) ?? node) as OutputNode;
}

/** The scans that are read through, which those on the right of a lookup are not. */
function drivingScans(plan: Plan): ScanNode[] {
  if (plan.kind === 'scan') return [plan];
  const isLookup =
    plan.kind === 'temporal-join' && timeKindOf(plan.left, plan.asOf) === 'proctime' && !readsVersions(plan);
  return (isLookup ? [plan.left] : inputsOf(plan)).flatMap(drivingScans);
}

function chooseMode(endless: ScanNode | undefined, { settings }: PlanningEnvironment): RuntimeMode {
  if (settings.runtimeMode === 'automatic') return endless ? 'streaming' : 'batch';
  if (endless && settings.runtimeMode === 'batch') {
    fail(
      `Table '${endless.table.name}' is unbounded, so a batch job over it would never end. Use streaming mode, or bound the table.`,
      endless,
    );
  }
  return settings.runtimeMode;
}

async function openDeadLetters(
  plan: Plan,
  context: BindContext,
  environment: PlanningEnvironment,
): Promise<Map<string, OpenedSink>> {
  const sinks = new Map<string, OpenedSink>();
  for (const node of nodesOf(plan)) {
    const name = node.kind === 'scan' ? node.table.options.deadLetterTable : undefined;
    if (node.kind !== 'scan' || name === undefined) continue;
    const [catalog, database] = node.table.entry.path;
    const sink = await sinkNamed(
      parseIdentifierPath(name),
      undefined,
      { ...context, namespace: { catalog, database } },
      environment,
    );
    sinks.set(`${node.table.entry.path}:${name}`, sink);
  }
  return sinks;
}

/** Plans the requests as one job. */
export function planJob(requests: readonly JobRequest[], environment: PlanningEnvironment): Promise<PlannedJob> {
  return withNeededRules(environment, (allowing) => planWith(requests, allowing)).catch(explainOverflow);
}

async function planWith(requests: readonly JobRequest[], environment: PlanningEnvironment): Promise<PlannedJob> {
  const drafts: (Draft & { readonly opened: OutputNode })[] = [];
  for (const request of requests) {
    const drafted = await draft(request, environment);
    drafts.push({ ...drafted, opened: await openTables(drafted.bound, environment) });
  }
  const endless = drafts.flatMap(({ opened }) => drivingScans(opened)).find(({ source }) => !source.bounded);
  const mode = chooseMode(endless, environment);

  const planned: Pipeline[] = [];
  const { reuseSubPlans, reuseSources } = environment.settings;
  const apart = drafts.map(({ opened, sinkReadsWatermarks }) =>
    optimize(opened, mode, sinkReadsWatermarks, environment),
  );
  const optimized = reuseSubPlans && reuseSources ? alignScans(apart, mode === 'streaming') : apart;
  const showsWatermarks =
    mode === 'streaming' && optimized.some((plan) => [...nodesOf(plan)].some(callsCurrentWatermark));
  const threadsFor = threadChooser(environment, showsWatermarks);
  for (const [i, { context, sinkName, finish }] of drafts.entries()) {
    const id = `${digest(sinkName)}-${drafts.slice(0, i).filter((other) => other.sinkName === sinkName).length}`;
    const plan = optimized[i];
    const stateIds = new StateIds(id, plan);
    const deadLetters = await openDeadLetters(plan, context, environment);
    const deadLettersOf = (scan: ScanNode): SinkTarget | undefined => {
      const sink = deadLetters.get(`${scan.table.entry.path}:${scan.table.options.deadLetterTable}`);
      return sink && deadLetterTarget(digest(stateIds.of('dead-letters', scan, sink.fullName)), sink);
    };
    planned.push(finish(id, plan, planPhysical(plan, mode, stateIds, { deadLettersOf, threadsFor }), stateIds, mode));
  }
  const twinsIn = (roots: readonly PhysicalNode[]): Twins => findTwins(reuseSubPlans ? roots : [], reuseSources);
  const pipelines = withLocalAggregates(planned, twinsIn, environment);
  const functions = drafts.flatMap(({ context }) => [...context.names.functions.used]);
  const twins = twinsIn(pipelines.map(({ root }) => root));
  const job: JobPlan = { mode, bounded: endless === undefined, showsWatermarks, pipelines, twins, functions };
  const explain = (): string =>
    environment.plugins.secrets.redact(
      [
        `== Abstract Syntax Tree ==\n${drafts.map(({ bound }) => explainLogical(bound)).join('\n\n')}`,
        `== Optimized Logical Plan ==\n${optimized.map(explainLogical).join('\n\n')}`,
        `== Physical Execution Plan (${mode}) ==\n${explainPhysical(job)}`,
      ].join('\n\n'),
    );
  return { ...job, explain };
}
