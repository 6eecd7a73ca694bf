import type { DecodeOutput, Row } from '@freshet/core';
import { counted, type RecordProblem } from '@freshet/core/internal';
import type { AvroNode } from '../schema/node.js';
import { type AvscDecoder, avscDecoder } from './avsc-decoder.js';
import { ByteReader, Malformed } from './byte-reader.js';
import { type GeneratedDecoder, generateDecoder } from './generate.js';
import { planRows, type ReadPlan, type RowShape } from './plan.js';

const TOO_DEEP = new Malformed('it is nested too deeply');

/** A recursive schema lets data overflow the stack. */
function asMalformed(error: unknown): Malformed {
  if (error instanceof RangeError) return TOO_DEEP;
  if (error instanceof Malformed) return error;
  throw error;
}

/** Reads the records of one writer's schema: ordinary ones by generated code, and the rest by avsc. */
export class RecordDecoder {
  private readonly plan: ReadPlan;
  private readonly generated: GeneratedDecoder;
  private readonly messageReader = new ByteReader();
  private fallback: AvscDecoder | undefined;

  /** Throws a `ValidationError` if such records cannot be read into the table. */
  constructor(
    private readonly writer: AvroNode,
    reader: AvroNode | undefined,
    shape: RowShape,
  ) {
    this.plan = planRows(writer, reader, shape);
    this.generated = generateDecoder(writer, this.plan);
  }

  /** Reads the next record. After a `RecordProblem` the reader stands at the following one; after `Malformed`, nowhere. */
  next(reader: ByteReader): Row | RecordProblem | Malformed {
    const { at: start, itemsLeft } = reader;
    try {
      return this.generated.read(reader);
    } catch (error) {
      asMalformed(error);
      return this.nextByAvsc(reader.reset(reader.bytes, start, itemsLeft));
    }
  }

  nextByAvsc(reader: ByteReader): Row | RecordProblem | Malformed {
    const start = reader.at;
    const problems: RecordProblem[] = [];
    try {
      // avsc trusts counts and lengths, so it sees only bytes that are known to be well-formed.
      this.generated.skip(reader);
      this.fallback ??= avscDecoder(this.writer, this.plan);
      const row = this.fallback(reader.bytes.subarray(start, reader.at), problems) as Row;
      return problems[0] ?? row;
    } catch (error) {
      return asMalformed(error);
    }
  }

  /** Reads the one record that fills `bytes` from `start` on. Gives what is wrong, if it delivers no row. */
  message(bytes: Buffer, start: number, output: DecodeOutput): RecordProblem | Malformed | undefined {
    const reader = this.messageReader.reset(bytes, start);
    const result = this.next(reader);
    if (result instanceof Malformed) return result;
    if (reader.at < bytes.length) return new Malformed(`it has ${counted(bytes.length - reader.at, 'byte')} left over`);
    if (!Array.isArray(result)) return result;
    output.rows.push(result);
    return undefined;
  }
}

/** Reports a whole message. `advice` is for one that does not follow its schema. */
export function reportMessage(
  problem: RecordProblem | Malformed,
  bytes: Buffer,
  advice: string,
  output: DecodeOutput,
): void {
  const details =
    problem instanceof Malformed
      ? { reason: `The message does not follow its Avro schema: ${problem.reason}. ${advice}` }
      : problem;
  output.fault({ ...details, start: 0, end: bytes.length });
}
