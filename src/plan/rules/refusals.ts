import { isArray, member } from '../../jsonc/value';
import { compileGlob, isGlob } from '../../files/glob';
import { dependsOnOf, type Place, runsSomething } from '../../workspace/layer';
import { mayHave, SINCE } from '../../workspace/nx-version';
import { declares, type Project, runsOwn } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { note, noteOnTarget } from '../draft-finding';
import { isMarked } from '../ownership';
import { layerToEdit } from '../target-layer';
import { isHook, type Wiring } from '../rule-context';

/** Notes each thing that no wiring could put right. */
export function refuseUnwirable(wiring: Wiring): void {
  refuseDefaults(wiring);
  const projects = wiring.workspace.projects.filter((project) => !wiring.isExcluded(project));
  for (const duty of wiring.duties.values())
    if (isHook(duty)) refuseRealHooks(wiring, projects, duty.name);
  for (const project of projects) refusePatternTargets(wiring, project);
}

function refuseDefaults({ workspace: { defaults }, duties, nx, notes }: Wiring): void {
  for (const key of defaults.keys()) {
    const value = defaults.value[key];
    const place = { file: defaults.file, at: ['targetDefaults', key] };
    const duty = duties.get(key);
    const running = defaults.entries(key).find(({ config }) => runsSomething(config));
    if (isArray(value) && !mayHave(nx, SINCE.filteredDefaults)) {
      const text =
        'is a list, which Nx reads only from 23.1. Make it an object, or set `nxVersion` in the lifecycle if your Nx is newer than package.json says.';
      notes.push(noteOnTarget('invalid-workspace', place, undefined, key, text));
    } else if (isHook(duty) && !isMarked(value)) {
      const text =
        'is your own, but has the name of a hook, whose default is generated. Give the hook another name, or remove the default.';
      notes.push(noteOnTarget('hook-collision', place, undefined, key, text));
    } else if (duty?.role === 'stage' && running && !isMarked(value)) {
      const text = `has an executor or command, and \`${key}\` is also a stage: its stubs would run that in every project. Give the stage another name, and bind \`${key}\` to it.`;
      notes.push(noteOnTarget('stage-collision', running, undefined, key, text));
    }
  }
}

function refuseRealHooks(
  { workspace, nx, notes }: Wiring,
  projects: readonly Project[],
  name: string,
): void {
  // A marked default that was given an executor is drift, which a write mends.
  const isOurs = isMarked(member(workspace.defaults.value, name));
  for (const project of projects) {
    if (isOurs && !runsOwn(project, name)) continue;
    const target = resolveTarget(project, name, workspace.defaults, nx);
    if (!target?.real) continue;
    const script: Place = { file: project.manifests[0].document.path, at: ['scripts', name] };
    const place = target.isScript ? script : layerToEdit(project, name, target);
    const text = `is a real ${target.isScript ? 'script' : 'target'} with the name of a hook. Nx would run it in the hook's place, which cuts the chain. Give the hook another name.`;
    notes.push(noteOnTarget('hook-collision', place, project, name, text));
  }
}

/** Nx merges such a key into the targets that it matches, in a way that turns on the keys' order. */
function refusePatternTargets({ duties, notes }: Wiring, project: Project): void {
  for (const { document, at, targets } of project.manifests) {
    const names = Object.keys(targets);
    // One test of all the names is much the cheaper, and it nearly always fails.
    for (const pattern of isGlob(names.join()) ? names.filter(isGlob) : []) {
      if (dependsOnOf(targets[pattern]) === undefined && !runsSomething(targets[pattern])) continue;
      const matches = compileGlob(pattern);
      const hit = [...duties.values()].find(
        ({ name, role }) => matches(name) && (role !== 'bound' || declares(project, name)),
      );
      if (hit === undefined) continue;
      const message = `The pattern \`${pattern}\` among the targets also matches \`${hit.name}\`, and Nx would let it replace that target's wiring. Narrow the pattern, or write the targets out.`;
      const place = { file: document.path, at: [...at, pattern] };
      notes.push({ ...note('unwirable-target', place, message, hit.name), project: project.name });
    }
  }
}
