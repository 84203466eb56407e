// What a manager or a library prints may quote a login.

const HIDDEN = '***';

const FORMS = [
  /(\/\/)(?!git@)[^/\s]+(?=@)/g,
  /(\b(?:Bearer|Basic) +)(?!realm\b|auth)\S{4,}/g,
  /(\b_(?:authToken|auth|password)"?\s*[=:]\s*"?)[^\s"]+/g,
];

const SECRET_VARIABLE = /TOKEN|PASSWORD|SECRET|AUTH(?!OR|_SOCK|_TYPE)/i;

/** Shorter values, such as "true", would hide ordinary words. */
const SHORTEST = 8;

export function withoutSecrets(text: string, env: Record<string, string | undefined>): string {
  const secrets = Object.entries(env).flatMap(([name, value = '']) =>
    SECRET_VARIABLE.test(name) && value.trim().length >= SHORTEST ? value.trim() : [],
  );
  const withoutValues = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
  return FORMS.reduce((rest, form) => rest.replace(form, `$1${HIDDEN}`), withoutValues);
}
