import { type Batch, DataError, type Row, type SourceBatch, type SourceSplit } from '@freshet/core';
import { compileExpr, type EvaluationContext } from '@freshet/functions';
import type { SourceAccess, SourceNode } from '@freshet/planner';
import { compileCalc } from '../codegen/rows.js';
import { sliceBatch } from '../operators/operator.js';
import { badRecordError } from './bad-records.js';
import { checkForm, checkNotNull } from './check-rows.js';

export interface ScanSpec extends SourceAccess, Pick<SourceNode, 'eventTime'> {
  readonly hasDeadLetters: boolean;
}

export function scanSpecOf(node: SourceNode): ScanSpec {
  const { tableName, isInferred, source, producedFields, exprs, eventTime, deadLetters } = node;
  return { tableName, isInferred, source, producedFields, exprs, eventTime, hasDeadLetters: deadLetters !== undefined };
}

/** Checks what a source gives, and makes the scan's rows of it. */
export class ScanRows {
  readonly hasTime: boolean;
  private readonly calc: ((batch: Batch) => Batch) | undefined;
  private readonly time: ((row: Row) => unknown) | undefined;
  private formChecked = false;

  constructor(
    private readonly spec: ScanSpec,
    evaluation: EvaluationContext,
  ) {
    this.calc = spec.exprs && compileCalc({ conditions: [], exprs: spec.exprs }, evaluation);
    this.time = spec.eventTime && compileExpr(spec.eventTime.time, evaluation);
    this.hasTime = this.time !== undefined;
  }

  /** The rows up to the first bad record that stops the job, and the error for that. */
  convert(batch: SourceBatch): { rows: Batch; fatal: DataError | undefined } {
    const { spec } = this;
    const bad = spec.hasDeadLetters ? undefined : batch.badRecords?.find(({ tolerated }) => !tolerated);
    const { rows, kinds } = bad ? sliceBatch(batch, 0, bad.rowsBefore) : batch;
    if (rows.length > 0 && !this.formChecked) checkForm(rows[0], spec);
    this.formChecked ||= rows.length > 0;
    checkNotNull(rows, (i) => spec.source.changelogMode === 'upsert' && kinds?.[i] === '-D', spec);
    return {
      rows: this.calc ? this.calc({ rows, kinds }) : { rows, kinds },
      fatal: bad && badRecordError(bad, spec.tableName, spec.isInferred),
    };
  }

  timeOf(row: Row, split: SourceSplit): number {
    const time = this.time?.(row) as number | null;
    if (time !== null) return time;
    throw new DataError(
      `The event time '${this.spec.eventTime?.name}' is NULL in a row of ${split.id}. Give it a value, with COALESCE in a computed column if need be.`,
    );
  }
}
