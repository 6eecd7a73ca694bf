export * from './advice.js';
export * from './date-format.js';
export * from './options.js';
export * from './spelling.js';
