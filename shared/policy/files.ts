export const POLICY_FILE = 'peer-policy.json';
export const BASELINE_FILE = 'peer-policy.baseline.json';

/** Where `init` puts the files that it copies into a project. */
export const COPIES_FOLDER = '.peer-policy';
