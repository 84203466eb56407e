// The problem as the search sees it: one project, and the releases that could go into it.
import type { Source } from '../fetching/source';
import { Constraints } from './constraints';
import { DeepPackages } from './deep-packages';
import { Forecast } from './forecast';
import { Locksteps } from './lockstep';
import type { LockedProject } from './project';

/** It holds no choice of the search's, so one model serves every run and every search. */
export interface Model {
  project: LockedProject;
  source: Source;
  deep: DeepPackages;
  forecast: Forecast;
  constraints: Constraints;
  locksteps: Locksteps;
}

export function modelOf(project: LockedProject, source: Source): Model {
  const deep = new DeepPackages(project, source);
  const forecast = new Forecast(project, source, deep);
  return {
    project,
    source,
    deep,
    forecast,
    constraints: new Constraints(project, source, forecast, deep),
    locksteps: new Locksteps(project, source),
  };
}
