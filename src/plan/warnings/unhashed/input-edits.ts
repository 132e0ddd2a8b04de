// Says where an entry of `inputs` has to go so that it takes effect for a task.
import { isArray, type Json, type JsonPath, member, valueAt } from '../../../jsonc/value';
import { listNames } from '../../../lifecycle/names';
import { expandInputs, namedInputsOf, USUAL_INPUTS } from '../../../workspace/inputs';
import { type Place, SPREAD } from '../../../workspace/layer';
import { SINCE, surelyHas } from '../../../workspace/nx-version';
import { mayBeInferred } from '../../../workspace/plugins';
import { topManifest } from '../../../workspace/project';
import { resolveTarget } from '../../../workspace/target';
import type { RuleContext } from '../../rule-context';
import type { HashedTask } from './hashed-tasks';

const WHOLE_PROJECT = '{projectRoot}/**/*';
const MAX_SENTENCES = 6;

interface Edit extends Place {
  /** What a new list has to start with. `undefined` where there is a list to add to. */
  readonly start?: readonly Json[];
}

/** Sentences that, followed as they stand, put the entries into the hash of each task. */
export function describeInputEdits(
  context: RuleContext,
  wanted: readonly (readonly [HashedTask, readonly Json[]])[],
): string[] {
  const byPlace = new Map<string, { edit: Edit; entries: Set<string> }>();
  for (const [task, entries] of wanted) {
    const edit = editFor(context, task);
    const key = JSON.stringify([edit.file, edit.at]);
    const found = byPlace.get(key) ?? { edit, entries: new Set(edit.start?.map(spellInput)) };
    for (const entry of entries) found.entries.add(spellInput(entry));
    byPlace.set(key, found);
  }
  // Several targets of one file, and many files, often need the same edit.
  const inFiles = new Map<string, { edit: Edit; entries: string[]; paths: string[] }>();
  for (const { edit, entries } of byPlace.values()) {
    const key = JSON.stringify([edit.file, !edit.start, ...entries]);
    const found = inFiles.get(key) ?? { edit, entries: [...entries], paths: [] };
    inFiles.set(key, found);
    found.paths.push(spellPath(edit.at));
  }
  const filesByText = new Map<string, string[]>();
  for (const {
    edit: { start, file },
    entries,
    paths,
  } of inFiles.values()) {
    const text = start
      ? `Set ${listNames(paths)} to \`[${entries.join(', ')}]\``
      : `Add ${listNames(entries)} to ${listNames(paths)}`;
    if (!filesByText.get(text)?.push(file)) filesByText.set(text, [file]);
  }
  const sentences = [...filesByText].map(([text, files]) => `${text} in ${listNames(files, 10)}.`);
  if (sentences.length <= MAX_SENTENCES) return sentences;
  return [...sentences.slice(0, MAX_SENTENCES), 'The next run names the places that remain.'];
}

function editFor(context: RuleContext, task: HashedTask): Edit {
  const { nxJson, defaults, nx } = context.workspace;
  const { project, name, inputs } = task;
  // With `default` left out of the named inputs, that name stays in the result.
  const named = { ...namedInputsOf(nxJson, project), default: null };
  const isDefault = (input: Json): boolean =>
    (member(input, 'input') ?? input) === 'default' &&
    !member(input, 'dependencies') &&
    !member(input, 'projects');
  const usual = surelyHas(nx, SINCE.defaultInput) ? USUAL_INPUTS : [];
  if (expandInputs(inputs ?? usual, named).some(isDefault)) return defaultInputOf(context, task);

  const target = resolveTarget(project, name, defaults);
  const layers = target
    ? [...target.defaults, ...target.own]
    : defaults.choose(project, name, 'nx:run-commands').entries;
  const stated = layers.findLast(({ config }) => isArray(config['inputs']));
  if (stated) return { file: stated.file, at: [...stated.at, 'inputs'] };

  const { document, at } = topManifest(project);
  const own = { file: document.path, at: [...at, name] };
  if (inputs === undefined) {
    // In a default, the list would also replace the inputs that a plugin infers for other projects.
    const shared = mayBeInferred(nxJson, name) ? undefined : target?.defaults.at(-1);
    const { file, at: path } = shared ?? own;
    return { file, at: [...path, 'inputs'], start: USUAL_INPUTS };
  }
  // A plugin's list names single files, which would go stale in a copy. The whole project can't.
  const others = inputs.filter(
    (input) => typeof input !== 'string' || !/^!?\{projectRoot\}/.test(input),
  );
  const start = surelyHas(nx, SINCE.projectSpread) ? [SPREAD] : [WHOLE_PROJECT, ...others];
  return { ...own, at: [...own.at, 'inputs'], start };
}

/** The named input `default` that applies to the task's project. */
function defaultInputOf({ workspace: { nxJson } }: RuleContext, { project }: HashedTask): Edit {
  const shared =
    (member(nxJson.document.value, 'namedInputs') ? undefined : nxJson.base) ?? nxJson.document;
  const candidates = [
    { document: shared, at: ['namedInputs', 'default'] },
    ...project.manifests.map(({ document, at }) => ({
      document,
      at: [...at.slice(0, -1), 'namedInputs', 'default'],
    })),
  ];
  const found = candidates.findLast(({ document, at }) => isArray(valueAt(document.value, at)));
  if (found) return { file: found.document.path, at: found.at };
  const home = member(shared.value, 'namedInputs') ? shared : nxJson.document;
  return { file: home.path, at: ['namedInputs', 'default'], start: [WHOLE_PROJECT] };
}

/** JSON on one line, spaced as people write it. */
export function spellInput(entry: Json): string {
  return JSON.stringify(entry, null, 1).replace(/\n */g, ' ');
}

function spellPath(at: JsonPath): string {
  const parts = at.map((key) =>
    /^[a-z][\w-]*$/i.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return parts.join('').slice(1);
}
