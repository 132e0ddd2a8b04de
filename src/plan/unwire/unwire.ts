import { cached } from '../../workspace/cached';
import type { Project } from '../../workspace/project';
import type { Workspace } from '../../workspace/workspace';
import type { BaseContext } from '../base-context';
import type { EarlierDefaults } from './earlier';
import { readFormerChain } from './former-chain';
import { unwireDefaults } from './unwire-defaults';
import { stubNames, type UnwiredProject, unwireProject } from './unwire-project';

export interface Unwired {
  /** The user's own workspace: the files without anything that the wiring wrote. */
  readonly own: Workspace;
  readonly earlier: EarlierDefaults;
  /** Takes a project as it was read. */
  readonly unwireProject: (project: Project) => UnwiredProject;
}

/** Takes out all that is ours, in either wiring and each stored format. */
export function unwire(context: BaseContext): Unwired {
  const { workspace, requirements } = context;
  const former = readFormerChain(workspace, requirements);
  const { nxJson, defaults, earlier, renames } = unwireDefaults(context, former);
  const known = { former, defaults, renames, stubs: stubNames(context, former, defaults) };
  const unwired = new Map<Project, UnwiredProject>();
  const ofProject = (project: Project): UnwiredProject =>
    cached(unwired, project, () => unwireProject(context, known, project));
  let projects: Project[] | undefined;
  const own = {
    ...workspace,
    nxJson,
    defaults,
    // The plain check needs only one of the projects that are alike.
    get projects(): Project[] {
      return (projects ??= workspace.projects.map((project) => ofProject(project).own));
    },
  };
  return { own, earlier, unwireProject: ofProject };
}
