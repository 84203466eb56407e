// Why a registry gave no answer.
import { fieldsOf, stringsOf } from '../../text/collections';
import { Refusal, messageOf } from '../../text/errors';
import { withoutSecrets } from '../../text/secrets';

export interface Failure extends Error {
  statusCode?: number;
  /** The system's, such as ECONNREFUSED. */
  code?: string;
  /** The Retry-After header. */
  retryAfter?: string;
}

const CERTIFICATE = /CERT|SSL|TLS|SELF_SIGNED|UNABLE_TO_(VERIFY|GET)|EPROTO/;
const UNREACHABLE = /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|EHOSTUNREACH|ENETDOWN)$/;

/** Such as "E401", "ERR_PNPM_FETCH_404", "Not Found - 404" and "404 Not Found". */
const STATUS = /(?:\bE|FETCH_|\w - |(?:^\s*|\()(?=\d+ [A-Z]))([45]\d\d)\b/m;

const CAUSES: [RegExp, string][] = [
  [/certificate|SELF_SIGNED|UNABLE_TO_VERIFY|UnknownIssuer/i, 'UNTRUSTED_CERTIFICATE'],
  [/ECONNREFUSED|Connection ?refused/i, 'ECONNREFUSED'],
  [/ENOTFOUND|EAI_AGAIN|dns error/i, 'ENOTFOUND'],
  [/ETIMEDOUT|timed out|(due to|network|socket)[ _]timeout/i, 'ETIMEDOUT'],
];

/** With `--json`, pnpm and npm print an error as an object over several lines. */
const withErrorsAsText = (output: string): string =>
  output.replace(/^\{\s*"error"[^]*?^\}/gm, (json) => {
    try {
      const { code, message, summary } = fieldsOf(fieldsOf(JSON.parse(json)).error);
      return stringsOf([code, message, summary]).join(' ') || json;
    } catch {
      return json;
    }
  });

/** Reads what a manager has printed about a request that failed. */
export function failureIn(output: string): Failure {
  const lines = withErrorsAsText(output)
    .split(/\r?\n/)
    .filter((line) => /\w/.test(line));
  const [line = 'it printed nothing'] = [...lines.filter((one) => /err/i.test(one)), ...lines];
  return Object.assign(new Error(line.trim()), {
    statusCode: Number(STATUS.exec(output)?.[1]) || undefined,
    code: CAUSES.find(([pattern]) => pattern.test(output))?.[1],
  });
}

/** The registry's address without a login that it may hold. */
export const hostOf = (address: string): string =>
  (URL.canParse(address) && new URL(address).host) || 'the registry';

export function describe(error: unknown, host: string): string {
  if (error instanceof Refusal) return error.message;
  const { statusCode, code = '' } = error as Failure;
  if (statusCode === 401 || statusCode === 403)
    return `${host} refused the login (${statusCode}): check your token or credentials for it`;
  if (statusCode === 404)
    return `${host} does not know the package (404), or hides it from this login`;
  if (statusCode === 407) return `the proxy for ${host} refused the login (407)`;
  if (statusCode === 429) return `${host} is turning requests away (429): try again later`;
  if (statusCode) return `${host} answered with status ${statusCode}`;
  if (/TIME/.test(code)) return `the request to ${host} timed out`;
  if (CERTIFICATE.test(code))
    return `the certificate of ${host} is not trusted (${code}): give your manager the right CA file`;
  if (UNREACHABLE.test(code)) return `${host} cannot be reached (${code}). Are you offline?`;
  const [line = ''] = withoutSecrets(messageOf(error), process.env).split('\n');
  // The message of a header that cannot be sent quotes it.
  if (/header/i.test(line)) return `the login for ${host} has a character that cannot be sent`;
  return `${host} could not be asked: ${line}`;
}
