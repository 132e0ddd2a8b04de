import type { Defaults } from '../workspace/defaults';
import { NX_JSON } from '../workspace/nx-json';
import type { Project } from '../workspace/project';
import { draft, type DraftFinding } from './draft-finding';
import { applyRules, type Rule, type RuleResult } from './rule';
import type { RuleContext } from './rule-context';
import { addDefaultEdges } from './rules/default-edges';
import { generateDefaults, retireDefaults } from './rules/generated-defaults';
import { wireTarget } from './rules/project-edges';
import { dropStaleEdges, dropStaleEdgesFromDefaults } from './rules/stale-edges';
import { addStubs, dropStubs, retiredNames, warnOfLeftStubs } from './rules/stubs';

/** The workspace's values once it is in sync. What needs no change is the object that was read. */
export interface DesiredState {
  readonly defaults: Defaults;
  readonly projects: readonly Project[];
}

/** Takes out what is stale, then puts in what is missing: in the defaults, then in each project. */
export function desiredState(context: RuleContext): RuleResult<DesiredState> {
  const { workspace, requirements } = context;
  const cleaned = applyRules(workspace.defaults, [
    (defaults) => retireDefaults(context, defaults),
    (defaults) => dropStaleEdgesFromDefaults(context, defaults),
  ]);
  const wired = applyRules(cleaned.value, [
    (defaults) => generateDefaults(context, defaults),
    (defaults) => addDefaultEdges(context, defaults),
  ]);

  const change = { before: cleaned.value, after: wired.value };
  const retired = retiredNames(context);
  const projectRules: Rule<Project>[] = [
    (project) => dropStubs(project, retired),
    (project) => dropStaleEdges(context, project),
    ...[...requirements.values()].map(
      (requirement) => (project: Project) => wireTarget(context, change, project, requirement),
    ),
    (project) => addStubs(context, project),
  ];
  const projects = workspace.projects.map((project) =>
    context.isExcluded(project)
      ? { value: project, findings: warnOfLeftStubs(context, project) }
      : applyRules(project, projectRules),
  );

  return {
    value: { defaults: wired.value, projects: projects.map(({ value }) => value) },
    findings: [
      ...cleaned.findings,
      ...wired.findings,
      ...copiedDefaults(workspace.defaults, wired.value),
      ...projects.flatMap(({ findings }) => findings),
    ],
  };
}

function copiedDefaults(today: Defaults, desired: Defaults): DraftFinding[] {
  if (desired === today || desired.file === NX_JSON) return [];
  const message = `The \`targetDefaults\` of \`${desired.file}\` have to be copied here, since those of nx.json would replace them whole.`;
  return [draft('inherited-defaults', { file: NX_JSON, at: ['extends'] }, message)];
}
