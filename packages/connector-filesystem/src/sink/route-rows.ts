import type { Batch, ChangeKind, Row, Value } from '@freshet/core';
import { arrayOf, CodeBuilder } from '@freshet/core/internal';
import type { Partitioning } from '../partitions/partitioning.js';

interface Group {
  readonly rows: Row[];
  readonly kinds: ChangeKind[] | undefined;
}

/** One level for each partition column. Partition values are never objects, so a Map can tell them apart. */
interface Branch {
  readonly children: Map<Value, Branch>;
  /** Neighbouring rows mostly share their partition. */
  lastValue: Value | undefined;
  lastChild: Branch | undefined;
  group: Group | undefined;
}

/** A batch's rows by partition directory, without their partition columns. */
export function routeRows(partitioning: Partitioning, batch: Batch): ReadonlyMap<string, Batch> {
  const { columns } = partitioning;
  if (columns.length === 0) return new Map([['', batch]]);
  const groups = new Map<string, Group>();
  const fileRowOf = fileRowMaker(partitioning);
  const groupOf = (row: Row): Group => {
    const directory = partitioning.directoryOf(columns.map(({ index }) => row[index]));
    const group = groups.get(directory) ?? { rows: [], kinds: batch.kinds && [] };
    groups.set(directory, group);
    return group;
  };
  const root = newBranch();
  const { rows, kinds } = batch;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let branch = root;
    for (const { index } of columns) branch = childOf(branch, row[index]);
    branch.group ??= groupOf(row);
    branch.group.rows.push(fileRowOf(row));
    if (kinds) branch.group.kinds?.push(kinds[i]);
  }
  return groups;
}

function newBranch(): Branch {
  return { children: new Map(), lastValue: undefined, lastChild: undefined, group: undefined };
}

function childOf(parent: Branch, value: Value): Branch {
  if (parent.lastChild !== undefined && parent.lastValue === value) return parent.lastChild;
  const child = parent.children.get(value) ?? newBranch();
  parent.children.set(value, child);
  parent.lastValue = value;
  parent.lastChild = child;
  return child;
}

const fileRowMakers = new WeakMap<Partitioning, (row: Row) => Row>();

function fileRowMaker(partitioning: Partitioning): (row: Row) => Row {
  const known = fileRowMakers.get(partitioning);
  if (known) return known;
  const code = new CodeBuilder();
  const values = partitioning.fileIndexes.map((index) => `row[${index}]`);
  const make = code.build<(row: Row) => Row>(`return (row) => ${code.bind(arrayOf)}(${values.join(', ')});`);
  fileRowMakers.set(partitioning, make);
  return make;
}
