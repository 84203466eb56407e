import { plain } from '../text/words';
import type { Annotation } from './annotations';

const encoded = (text: string, special: RegExp) => plain(text).replace(special, encodeURIComponent);

export const toWorkflowCommands = (annotations: Annotation[]): string[] =>
  annotations.map(({ finding: { level, rule }, file, line, message }) => {
    const properties = `file=${encoded(file, /[%:,]/g)},line=${line},title=peer-policy ${rule}`;
    return `::${level === 'error' ? 'error' : 'warning'} ${properties}::${encoded(message, /%/g)}`;
  });
