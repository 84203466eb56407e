/** The major that a release reads its settings as. 10.0 to 10.4 still read them as 9 does. */
export const majorOf = (version: string | undefined): number | undefined =>
  /^10\.[0-4]\./.test(version ?? '') ? 9 : Number.parseInt(version ?? '', 10) || undefined;
