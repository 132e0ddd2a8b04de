import type { Defaults } from '../workspace/defaults';
import { NX_JSON } from '../workspace/nx-json';
import type { Project } from '../workspace/project';
import { draft, type DraftFinding } from './draft-finding';
import { FINDING_KINDS } from './finding';
import { applyRules, type Rule, type RuleResult } from './rule';
import type { RuleContext } from './rule-context';
import { addDefaultEdges } from './rules/default-edges';
import { generateDefaults, retireDefaults } from './rules/generated-defaults';
import { keepStubsInert } from './rules/inert-stubs';
import { keepCommonEdges } from './rules/inferred-edges';
import { warnOfUnseenEdges } from './rules/new-lists';
import { wireTargets } from './rules/project-edges';
import { dropRecordedEdges, dropRecordedEdgesFromDefaults } from './rules/recorded-edges';
import { dropStaleEdges, dropStaleEdgesFromDefaults } from './rules/stale-edges';
import { addStubs, dropStubs, retiredNames, warnOfLeftStubs } from './rules/stubs';
import { recordDefaults, recordProject } from './rules/write-records';

/** The workspace's values once it is in sync. What needs no change is the object that was read. */
export interface DesiredState {
  readonly defaults: Defaults;
  readonly projects: readonly Project[];
}

/** Takes out what is stale, then puts in what is missing: in the defaults, then in each project. */
export function desiredState(context: RuleContext): RuleResult<DesiredState> {
  const { workspace } = context;
  const cleaned = applyRules(workspace.defaults, [
    (defaults) => retireDefaults(context, defaults),
    (defaults) => dropStaleEdgesFromDefaults(context, defaults),
    (defaults) => dropRecordedEdgesFromDefaults(context, defaults),
  ]);
  const wired = applyRules(cleaned.value, [
    (defaults) => generateDefaults(context, defaults),
    (defaults) => addDefaultEdges(context, defaults),
    (defaults) => keepCommonEdges(context, defaults),
    (defaults) => recordDefaults(context, cleaned.value, defaults),
  ]);

  const change = { before: cleaned.value, after: wired.value };
  const retired = retiredNames(context);
  const projectRules: Rule<Project>[] = [
    (project) => dropStubs(project, retired),
    (project) => dropStaleEdges(context, cleaned.value, project),
    (project) => dropRecordedEdges(context, project),
    (before) =>
      applyRules(before, [
        (project) => wireTargets(context, change, project),
        (project) => recordProject(context, cleaned.value, before, project),
      ]),
    (project) => addStubs(context, project),
    keepStubsInert(context, wired.value),
  ];
  const projects = workspace.projects.map((project) =>
    context.isExcluded(project)
      ? { value: project, findings: warnOfLeftStubs(context, project) }
      : applyRules(project, projectRules),
  );

  const findings = [
    ...withoutFollowUps([...cleaned.findings, ...wired.findings]),
    ...copiedDefaults(workspace.defaults, wired.value),
    ...projects.flatMap((project) => withoutFollowUps(project.findings)),
  ];
  return {
    value: { defaults: wired.value, projects: projects.map(({ value }) => value) },
    findings: [...findings, ...warnOfUnseenEdges(context, findings)],
  };
}

/** A record changes along with its list, so it is a finding only where nothing else is. */
function withoutFollowUps(findings: readonly DraftFinding[]): readonly DraftFinding[] {
  const others = findings.filter(({ id }) => id !== 'stale-record');
  return others.some(({ id }) => FINDING_KINDS[id] === 'drift') ? others : findings;
}

function copiedDefaults(today: Defaults, desired: Defaults): DraftFinding[] {
  if (desired === today || desired.file === NX_JSON) return [];
  const message = `The \`targetDefaults\` of \`${desired.file}\` have to be copied here, since those of nx.json would replace them whole.`;
  return [draft('inherited-defaults', { file: NX_JSON, at: ['extends'] }, message)];
}
