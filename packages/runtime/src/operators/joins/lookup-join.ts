import { type Batch, FreshetError, type Lookup, type Row } from '@freshet/core';
import { detach, ValueMap } from '@freshet/core/internal';
import type { LoadedJoinNode, LookupJoinNode } from '@freshet/planner';
import { compileRow, compileRowCalc } from '../../codegen/rows.js';
import { kindAt, type Operator, type OperatorContext } from '../operator.js';
import { joinSides, joinWithFound } from './join-kernel.js';
import { KeyNumbers } from './key-numbers.js';

const NO_ROWS: readonly Row[] = [];

/** Asks the source once for each batch's distinct keys. Rows keep their order, and so their place among the watermarks. */
export function lookupJoin(node: LookupJoinNode, { output, evaluation, job, settings }: OperatorContext): Operator {
  const [left] = joinSides(node, output, evaluation);
  const { source, exprs, tableName } = node.access;
  const keyOf = compileRow(node.keys[0], evaluation);
  const scanned = compileRowCalc({ conditions: [], exprs }, evaluation);
  const shown = compileRowCalc(node.found, evaluation);
  let lookup: Lookup | undefined;

  const find = async (keys: readonly Row[]): Promise<readonly (readonly Row[])[]> => {
    const answer = (lookup as Lookup).find(keys);
    if (!(answer instanceof Promise)) return answer;
    const answered = new AbortController();
    const timeout = job.clock.sleep(settings.lookupTimeout, answered.signal).then((): never => {
      throw new FreshetError(
        `A lookup in '${tableName}' got no answer in time. Check its server, or raise 'table.exec.async-lookup.timeout'.`,
      );
    });
    return Promise.race([answer, timeout]).finally(() => answered.abort());
  };

  return {
    async open() {
      lookup = await source.openLookup?.(node.keyColumns, job);
    },
    async process(batch) {
      const wanted = new ValueMap<readonly Row[]>();
      const slots = batch.rows.map((row) => {
        const key = keyOf(row);
        if (key.includes(null)) return -1;
        const slot = wanted.find(key);
        return slot >= 0 ? slot : wanted.append(key, NO_ROWS);
      });
      for (let start = 0; start < wanted.size; start += settings.lookupCapacity) {
        const keys = wanted.keys.slice(start, start + settings.lookupCapacity) as Row[];
        const answers = await find(keys);
        if (answers.length !== keys.length) {
          throw new FreshetError(
            `The lookup of '${tableName}' gave ${answers.length} answers for ${keys.length} keys. It must give one each.`,
          );
        }
        for (const [i, rows] of answers.entries()) {
          wanted.values[start + i] = rows.map((row) => shown(scanned(row) as Row)).filter((row) => row !== undefined);
        }
      }
      for (const [i, row] of batch.rows.entries()) {
        joinWithFound(left, row, slots[i] < 0 ? NO_ROWS : wanted.values[slots[i]], kindAt(batch, i), output);
        if (output.full) await output.flush();
      }
    },
    close: () => lookup?.close?.(),
  };
}

/** Reads the right side whole when the job starts or resumes. It is no part of checkpoints. */
export function loadedJoin(node: LoadedJoinNode, { output, evaluation, load }: OperatorContext): Operator {
  const [left, right] = joinSides(node, output, evaluation);
  const loaded: Row[] = [];
  const byNumber: Row[][] = [];
  let keys: KeyNumbers;

  /** Gives the first row that it has left. */
  const joinUntilFull = (batch: Batch, from: number): number => {
    for (let i = from; i < batch.rows.length; i++) {
      const key = left.keyOf(batch.rows[i]);
      const number = key === undefined ? -1 : keys.find(key);
      joinWithFound(left, batch.rows[i], number < 0 ? NO_ROWS : byNumber[number], kindAt(batch, i), output);
      if (output.full) return i + 1;
    }
    return batch.rows.length;
  };

  return {
    async open() {
      await load(node.loaded, ({ rows }) => {
        for (const row of rows) loaded.push(detach(row));
      });
      keys = new KeyNumbers(loaded, right.keyOf);
      for (const [i, row] of loaded.splice(0).entries()) {
        const number = keys.ofRows[i];
        if (number === byNumber.length) byNumber.push([row]);
        else if (number >= 0) byNumber[number].push(row);
      }
    },
    async process(batch) {
      for (let at = joinUntilFull(batch, 0); at < batch.rows.length; at = joinUntilFull(batch, at))
        await output.flush();
    },
  };
}
