// The packages of DefinitelyTyped. None of their code runs.
import { scopeOf } from '../../text/words';

export const isTypes = (name: string): boolean => scopeOf(name) === '@types';

/** Such as @types/babel__core for @babel/core. */
export const typesNameOf = (name: string): string =>
  `@types/${name.replace(/^@([^/]+)\//, '$1__')}`;
