// The environment variables. The run-time checks share the two that validate-peer-dependencies has.

type Env = Record<string, string | undefined>;

export const validationIsOff = (env: Env): boolean =>
  env.VALIDATE_PEER_DEPENDENCIES?.toLowerCase() === 'false';

export const ignoredPeers = (env: Env): string[] =>
  (env.IGNORE_PEER_DEPENDENCIES ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);

export const modeOf = (env: Env): string => env.PEER_POLICY?.trim().toLowerCase() ?? '';

export const installsAreUnchecked = (env: Env): boolean =>
  modeOf(env) === 'off' || validationIsOff(env);

export const today = (): string => new Date().toISOString().slice(0, 10);
