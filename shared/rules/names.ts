// These types are public: a name is never changed or removed.

export type Level = 'error' | 'warn' | 'off';

export type RuleName =
  | 'missing'
  | 'incompatible'
  | 'duplicate'
  | 'unshared'
  | 'invalid-range'
  | 'dev-mismatch'
  | 'stray'
  | 'undeclared'
  | 'narrow-range'
  | 'unused-exception';
