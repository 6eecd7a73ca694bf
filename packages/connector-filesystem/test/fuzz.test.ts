import { expect, test } from 'vitest';
import { fuzz, mangledText } from '../../core/test/support/fuzz.js';
import { datePatternParser } from '../src/partitions/date-pattern.js';

test("the patterns of partitions' times", () =>
  fuzz(1000, mangledText(["yyyy-MM-dd['T'HH:mm:ss.SSS]", 'yyMMdd H'], /./g), (pattern) => {
    expect(datePatternParser(pattern)('2024-02-29T01:02:03.456')).not.toBeNaN();
  }));
