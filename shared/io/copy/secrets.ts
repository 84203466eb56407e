// A settings file may hold a login. Its copy names a variable instead, which the manager expands.
import { basename } from 'node:path';

const VALUE = /[^\s"'`${}\\,*>|#][^\s"'`${}\\,]{5,}/.source;

/** In each pattern the secret is the last group. */
const FORMS: { file: RegExp; pattern: string; reference(name: string): string }[] = [
  {
    file: /^\.yarnrc/,
    pattern: `(npmAuth(?:Token|Ident)["']?\\s*:\\s*(?:&\\S+\\s+|[>|]-?\\s+)?["']?|(?:Proxy|Server|Registry):.*//(?=[^\\s/]+@))(${VALUE}(?=@)|${VALUE})`,
    // Our own reading of the copy has no such variable, and needs no login.
    reference: (name) => `\${${name}-}`,
  },
  {
    file: /^\.npmrc$/,
    pattern: `^(.*_(?:authToken|auth|password)\\s*=\\s*"?)(${VALUE})`,
    reference: (name) => `\${${name}}`,
  },
  {
    file: /^\.env\b/,
    pattern: `^([^=\\n]+=\\s*"?)(${VALUE})`,
    reference: (name) => `\${${name}}`,
  },
  {
    file: /bunfig\.toml$/,
    pattern: `((?:token|password)\\s*=\\s*["'])(${VALUE})(?=["'])`,
    reference: (name) => `$${name}`,
  },
];

const formOf = (file: string) => FORMS.find((one) => one.file.test(basename(file)));

export class Secrets {
  /** For the manager's environment. */
  readonly variables: Record<string, string> = {};
  /** By the text that stands for it. */
  private readonly hidden = new Map<string, string>();

  static mayBeIn = (file: string): boolean => formOf(file) !== undefined;

  hide(file: string, text: string): string {
    const form = formOf(file);
    if (!form) return text;
    const pattern = new RegExp(form.pattern, 'gm');
    return text.replace(pattern, (_, lead: string, secret: string, at: number) => {
      const name = `PEER_POLICY_SECRET_${this.hidden.size}_`;
      // Within YAML's braces, more braces need quotes.
      const needsQuotes = /\{[^}]*$/.test(text.slice(0, at)) && /:\s+$/.test(lead);
      const reference = needsQuotes ? `"${form.reference(name)}"` : form.reference(name);
      this.variables[name] = secret;
      // pnpm 11 and later expand no variable in a project's login.
      const key = /^\/\/[^\s=]+/.exec(lead)?.[0];
      if (key && file.endsWith('.npmrc')) this.variables[`pnpm_config_${key}`] = secret;
      this.hidden.set(reference, secret);
      return lead + reference;
    });
  }

  reveal = (text: string): string =>
    [...this.hidden].reduce((rest, [one, secret]) => rest.replaceAll(one, () => secret), text);
}
