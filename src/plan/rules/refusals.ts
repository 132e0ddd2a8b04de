import { isArray, member } from '../../jsonc/value';
import { compileGlob, isGlob } from '../../workspace/glob';
import { listOf, type Place, runsSomething } from '../../workspace/layer';
import { mayHave, SINCE } from '../../workspace/nx-version';
import { declares, type Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { note, noteOnTarget } from '../note';
import { isMarked } from '../ownership';
import { layerToEdit } from '../target-layer';
import { isHook, type Wiring } from '../wiring';

/** Notes each thing that no wiring could put right. */
export function refuseUnwirable(wiring: Wiring): void {
  refuseDefaults(wiring);
  for (const project of wiring.workspace.projects) {
    if (wiring.isExcluded(project)) continue;
    refuseRealHooks(wiring, project);
    refusePatternTargets(wiring, project);
  }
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

function refuseRealHooks({ workspace, duties, nx, notes }: Wiring, project: Project): void {
  for (const duty of duties.values()) {
    if (!isHook(duty)) continue;
    const target = resolveTarget(project, duty.name, workspace.defaults, nx);
    if (!target?.real) continue;
    // A marked default that was given an executor is drift, which a write mends.
    const ownRuns = target.isScript || target.own.some(({ config }) => runsSomething(config));
    if (!ownRuns && isMarked(member(workspace.defaults.value, duty.name))) continue;
    const script: Place = { file: project.manifests[0].document.path, at: ['scripts', duty.name] };
    const place = target.isScript ? script : layerToEdit(project, duty.name, target);
    const text = `is a real ${target.isScript ? 'script' : 'target'} with the name of a hook. Nx would run it in the hook's place, which cuts the chain. Give the hook another name.`;
    notes.push(noteOnTarget('hook-collision', place, project, duty.name, text));
  }
}

/** Nx merges such a key into the targets that it matches, in a way that turns on the keys' order. */
function refusePatternTargets({ duties, notes }: Wiring, project: Project): void {
  for (const { document, at, targets } of project.manifests) {
    for (const pattern of Object.keys(targets).filter(isGlob)) {
      if (listOf(targets[pattern]) === undefined && !runsSomething(targets[pattern])) continue;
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
