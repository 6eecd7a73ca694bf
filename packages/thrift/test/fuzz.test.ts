import { test } from 'vitest';
import { fuzz, mangledBytes } from '../../core/test/support/fuzz.js';
import { codecs, NoAnswerError, ServiceError, ThriftWriter } from '../src/index.js';
import { Reply } from '../src/reply.js';
import { Message, Wire } from '../src/wire.js';

const { bool, i16, i32, list, string, stringMap, struct } = codecs;
const ANSWER = struct({
  small: [1, i16],
  items: [2, list(struct({ names: [1, list(string)], flag: [2, bool] }))],
  map: [3, stringMap],
  last: [4, i32],
});

test('a mangled answer is read, awaited or refused', () => {
  const out = new ThriftWriter().i32(Message.REPLY).string('m').i32(0).field(Wire.STRUCT, 0);
  ANSWER.write(out, { small: 1, items: [{ names: ['éééé', ''], flag: true }, {}], map: { a: 'b' }, last: -7 });
  return fuzz(10_000, mangledBytes([out.stop().take()]), (bytes, random) => {
    const [reply, cut] = [new Reply(0), random(bytes.length)];
    try {
      return (reply.add(bytes.subarray(0, cut)) || reply.add(bytes.subarray(cut))) && reply.result(ANSWER.read);
    } catch (error) {
      if (error instanceof NoAnswerError || error instanceof ServiceError) return false;
      throw error;
    }
  });
});
