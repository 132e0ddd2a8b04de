import { member } from '../../jsonc/value';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import type { Workspace } from '../../workspace/workspace';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import type { RuleContext } from '../rule-context';

const PREFIXES = ['pre', 'post'];

/** Nx starts a script through the package manager, which adds the `pre` and `post` scripts itself. */
export function warnOfRepeatedScripts(context: RuleContext): DraftFinding[] {
  const { workspace, requirements, isExcluded } = context;
  const pairs = requirements.all.flatMap(({ name: main }) =>
    PREFIXES.flatMap((prefix) =>
      requirements.get(prefix + main)?.role === 'bound' ? { main, extra: prefix + main } : [],
    ),
  );
  if (pairs.length === 0 || !runsPreAndPost(workspace)) return [];
  const isScript = (project: Project, name: string): boolean =>
    project.scripts.includes(name) &&
    resolveTarget(project, name, workspace.defaults)?.isScript === true;
  return pairs.flatMap(({ main, extra }) =>
    workspace.projects
      .filter((project) => isScript(project, extra) && isScript(project, main))
      .filter((project) => !isExcluded(project))
      .map((project) => {
        const place = { file: project.manifests[0].document.path, at: ['scripts', extra] };
        const text = `runs twice: Nx runs it since it is bound, and the package manager runs it again with \`${main}\`. Rename the script and its binding, or drop the binding.`;
        return draftOnTarget('repeated-script', place, project, extra, text);
      }),
  );
}

/** Yarn stopped doing so in version 2, and pnpm did not in 7 and 8. */
function runsPreAndPost({ rootPackage, rootNames }: Workspace): boolean {
  const stated = member(rootPackage?.value, 'packageManager');
  if (typeof stated === 'string') return !/^(yarn@(?!1\.)|pnpm@[78]\.)/.test(stated);
  return !rootNames.has('.yarnrc.yml');
}
