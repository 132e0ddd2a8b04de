import { isEmptyObject, member, without } from '../../jsonc/value';
import { START } from '../../lifecycle/chain';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { runsSomething } from '../../workspace/layer';
import {
  declares,
  type Manifest,
  type Project,
  topManifest,
  withTargets,
} from '../../workspace/project';
import type { FindingId } from '../finding';
import { isMarked } from '../ownership';
import type { Wiring } from '../rule-context';

/** A default applies only to a target that the project declares, so each link needs a stub. */
export function addStubs(wiring: Wiring, project: Project): Project {
  const missing: string[] = [];
  for (const { name } of wiring.lifecycle.chain) if (!declares(project, name)) missing.push(name);
  if (missing.length === 0) return project;
  const manifest = topManifest(project);
  const text = `does not declare ${listNames(missing)}. Nx drops an edge to a target that a project lacks, so the order would not hold there.`;
  noteStubs(wiring, 'missing-stub', project, manifest, missing, text);
  const stubs = Object.fromEntries(missing.map((name) => [name, {}]));
  return withTargets(project, manifest, { ...manifest.targets, ...stubs });
}

/** The names of the stages and hooks that are gone, whose `{}` is therefore ours to remove. */
export function retiredNames({ former, duties }: Wiring, defaults: Defaults): string[] {
  // Under a default of the user's that runs something, `{}` is a real target.
  const isReal = (name: string): boolean =>
    !isMarked(member(defaults.value, name)) &&
    defaults.entries(name).some(({ config }) => runsSomething(config));
  return [...former.hooks, ...former.stages].filter(
    (name) => (duties.get(name)?.role ?? 'bound') === 'bound' && !isReal(name),
  );
}

export function dropStubs(wiring: Wiring, project: Project, retired: readonly string[]): Project {
  return project.manifests.reduce((result, manifest) => {
    const stale = retired.filter((name) => isEmptyObject(member(manifest.targets, name)));
    if (stale.length === 0) return result;
    const text = `still declares ${listNames(stale)}, which the lifecycle no longer has.`;
    noteStubs(wiring, 'stale-stub', project, manifest, stale, text);
    return withTargets(result, manifest, without(manifest.targets, ...stale));
  }, project);
}

/** An excluded project's files are never changed, so what it was given before is still there. */
export function warnOfLeftStubs(wiring: Wiring, project: Project): void {
  const manifest = topManifest(project);
  const start = [...wiring.former.hooks].find(
    (name) => name.endsWith(`:${START}`) && isEmptyObject(member(manifest.targets, name)),
  );
  if (start === undefined) return;
  const text =
    'is excluded but still has stubs, so Nx keeps it in the order, unchecked. Delete its stubs and its edges to hooks.';
  noteStubs(wiring, 'wired-exclude', project, manifest, [start], text);
}

function noteStubs(
  { notes }: Wiring,
  id: FindingId,
  { name: project }: Project,
  { document, at }: Manifest,
  names: readonly string[],
  predicate: string,
): void {
  const message = `\`${project}\` ${predicate}`;
  const cause = `Each of these projects ${predicate}`;
  for (const target of names) {
    notes.push({ id, file: document.path, at: [...at, target], project, target, message, cause });
  }
}
