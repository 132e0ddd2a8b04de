import type { Defaults } from '../workspace/defaults';
import { NX_JSON } from '../workspace/nx-json';
import type { Project } from '../workspace/project';
import { note } from './draft-finding';
import { refuseCycle } from './rules/cycles';
import { addDefaultEdges } from './rules/default-edges';
import { generateDefaults, retireDefaults } from './rules/generated-defaults';
import { warnOfUnknownNames } from './rules/lifecycle-warnings';
import { wireTarget } from './rules/project-edges';
import { dropStaleEdges, dropStaleEdgesFromDefaults } from './rules/stale-edges';
import { addStubs, dropStubs, retiredNames, warnOfLeftStubs } from './rules/stubs';
import { warnOfTargets } from './rules/target-warnings';
import { warnOfWorkspace } from './rules/workspace-warnings';
import type { Wiring } from './rule-context';

/** The workspace's values once it is in sync. What needs no change is the object that was read. */
export interface Wired {
  readonly defaults: Defaults;
  readonly projects: readonly Project[];
}

/** Takes out what is stale, then puts in what is missing: in the defaults, then in each project. */
export function wire(wiring: Wiring): Wired {
  const { workspace, duties, notes } = wiring;
  const before = dropStaleEdgesFromDefaults(wiring, retireDefaults(wiring, workspace.defaults));
  const after = addDefaultEdges(wiring, generateDefaults(wiring, before));
  if (after !== workspace.defaults && after.file !== NX_JSON) {
    const message = `The \`targetDefaults\` of \`${after.file}\` have to be copied here, since those of nx.json would replace them whole.`;
    notes.push(note('inherited-defaults', { file: NX_JSON, at: ['extends'] }, message));
  }

  const retired = retiredNames(wiring, workspace.defaults);
  const projects = workspace.projects.map((original) => {
    if (wiring.isExcluded(original)) {
      warnOfLeftStubs(wiring, original);
      return original;
    }
    let project = dropStaleEdges(wiring, dropStubs(wiring, original, retired));
    for (const duty of duties.values()) {
      project = wireTarget(wiring, { before, after }, project, duty);
    }
    return addStubs(wiring, project);
  });

  refuseCycle(wiring, after, projects);
  warnOfWorkspace(wiring);
  warnOfUnknownNames(wiring);
  warnOfTargets(wiring, workspace.defaults, workspace.projects);
  return { defaults: after, projects };
}
