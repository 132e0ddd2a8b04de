import type { JsonDocument } from '../jsonc/parse/document';
import type { Json } from '../jsonc/value';
import type { Defaults } from '../workspace/defaults';
import type { Project } from '../workspace/project';
import { compareDefaults } from './compare/compare-defaults';
import { type ComparedProject, compareProject } from './compare/compare-project';
import { findWhatNeedsNx, type NxReason } from './needs-nx';
import { isGenerated } from './requirements/requirement';
import type { RuleResult } from './rule';
import type { RuleContext } from './rule-context';
import { wireDefaults } from './rules/default-edges';
import type { WiredList } from './rules/project-edges';
import { projectWirer } from './rules/wire-project';
import { warnOfSlowEdges } from './warnings/slow-edges';
import { warnOfWiredExclude } from './warnings/wired-exclude';

/** The workspace once it is in sync. What needs no change is the object that was read. */
export interface DesiredState {
  readonly defaults: Defaults;
  readonly projects: readonly Project[];
  /** The new value of each file that has to change, `nx.json` first. */
  readonly values?: ReadonlyMap<JsonDocument, Json>;
  readonly needsNx?: readonly NxReason[];
}

/** Wires the user's own workspace, and compares the result with the files. */
export function desiredState(context: RuleContext): RuleResult<DesiredState> {
  const { workspace, requirements, alike } = context;
  const wired = wireDefaults(context);
  const wireProject = projectWirer(context, wired);
  const lists: WiredList[] = [];
  const planProject = (project: Project): ComparedProject => {
    if (context.isExcluded(project)) {
      return { project, values: [], findings: warnOfWiredExclude(context, project) };
    }
    const unwired = context.unwireProject(project);
    const result = wireProject(unwired);
    lists.push(...result.lists);
    return compareProject(context, project, unwired, result);
  };
  const planned = new Map<Project, ComparedProject>();
  for (const [sample, group] of alike) {
    const first = planProject(sample);
    if (first.findings.length === 0) continue;
    for (const one of group) planned.set(one, one === sample ? first : planProject(one));
  }
  const changed = workspace.projects.flatMap((project) => planned.get(project) ?? []);

  const added = [
    ...[...wired.records.values(), ...lists.map(({ record }) => record)].flatMap(
      (one) => one.added,
    ),
    ...requirements.all.filter(isGenerated).flatMap(({ needs }) => needs),
  ];
  const lacksEdges = [wired, ...changed].some(({ findings }) =>
    findings.some(({ id }) => id.startsWith('missing-')),
  );
  const asking = findWhatNeedsNx(
    context,
    wired.defaults,
    [...wired.createdLists, ...lists.flatMap(({ created }) => created ?? [])],
    lacksEdges ? added : [],
  );
  const { defaults, value, findings } = compareDefaults(context, wired, asking.notes);
  const ofNxJson = value === undefined ? [] : [[workspace.nxJson.document, value] as const];
  return {
    value: {
      defaults,
      projects:
        changed.length > 0
          ? workspace.projects.map((one) => planned.get(one)?.project ?? one)
          : workspace.projects,
      values: new Map([...ofNxJson, ...changed.flatMap(({ values }) => values)]),
      needsNx: asking.reasons,
    },
    findings: [
      ...findings,
      ...changed.flatMap((project) => project.findings),
      ...asking.warnings,
      ...warnOfSlowEdges(context, added),
    ],
  };
}
