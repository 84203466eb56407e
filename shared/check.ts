import { assume } from './graph/assume';
import { readTerms } from './policy/terms';
import type { Project } from './project';
import { type Verdict, judge } from './verdict';

export async function checkProject(project: Project, assumed: string[] = []): Promise<Verdict> {
  const terms = readTerms(project.root);
  return judge(assumed.reduce(assume, await project.readGraph()), terms);
}
