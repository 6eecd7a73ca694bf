import { test } from 'vitest';
import { fuzz, mangledText } from '../../core/test/support/fuzz.js';
import { parseOrcSchema } from '../src/schema-text.js';

test('the text of a schema', () =>
  fuzz(1000, mangledText(['struct<`a b`:decimal(5,2),m:map<varchar(3),array<timestamp>>>']), parseOrcSchema));
