import { isGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { cached } from '../../workspace/cached';
import { type Project, targetNames, withTargets } from '../../workspace/project';
import type { DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { UnwiredProject } from '../unwire/unwire-project';
import type { WiredDefaults } from './default-edges';
import { keepStubsInert } from './inert-stubs';
import { specGrouper } from './inferred-edges';
import type { WiredList } from './project-edges';
import { addStubs } from './stubs';
import { wireTarget } from './wire-target';

export interface WiredProject {
  readonly project: Project;
  readonly lists: readonly WiredList[];
  /** Why a target has to change, if it turns out to differ from the file's. */
  readonly findings: readonly DraftFinding[];
}

/** Gives the function that wires one of the user's own projects, under these defaults. */
export function projectWirer(
  context: RuleContext,
  wired: WiredDefaults,
): (unwired: UnwiredProject) => WiredProject {
  const { requirements, isLeftAlone } = context;
  const withSpecGroups = specGrouper(context);
  const makeInert = keepStubsInert(context, wired.defaults);
  return ({ own, earlier }) => {
    const project = withSpecGroups(own);
    const specGroups = [...(project.inferred?.keys() ?? [])].filter(isGlob);
    const names = (): string[] => [...new Set([...targetNames(project), ...specGroups])];
    const edits = new Map<string, Map<string, Json>>();
    const lists: WiredList[] = [];
    const findings: DraftFinding[] = [];
    for (const requirement of requirements.including(names)) {
      const { name } = requirement;
      if (isLeftAlone(project, name)) continue;
      const target = wireTarget(context, wired, project, requirement, earlier.get(name));
      if (target?.list) lists.push(target.list);
      findings.push(...(target?.findings ?? []));
      for (const [file, config] of target?.configs ?? []) {
        cached(edits, file, () => new Map<string, Json>()).set(name, config);
      }
    }
    const edited = project.manifests.reduce((value, manifest) => {
      const configs = edits.get(manifest.document.path);
      return configs
        ? withTargets(value, manifest, { ...manifest.targets, ...Object.fromEntries(configs) })
        : value;
    }, project);
    const stubs = addStubs(context, edited, earlier);
    return {
      project: makeInert(stubs.value, earlier),
      lists,
      findings: [...findings, ...stubs.findings],
    };
  };
}
