export { translationOf } from '@freshet/core/internal';
