import type { DataType } from '@freshet/core';
import { spellingAdvice } from '@freshet/core/internal';
import type { Dialect } from '../dialect.js';

export function spellingAdviser(type: DataType, dialect: Dialect): (text: string) => string {
  return (text) => spellingAdvice(type, text, dialect.keyPrefix);
}
