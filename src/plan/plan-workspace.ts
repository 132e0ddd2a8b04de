import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { catchBadInput, mapAll } from '../errors/bad-input';
import type { Json } from '../jsonc/value';
import type { Files } from '../files/files';
import type { Folder } from '../files/folder';
import { documentsOf } from '../workspace/workspace';
import { changedValues, changeMaker } from './changes';
import { type Finding, severityOf } from './finding';
import type { Note } from './draft-finding';
import type { FileChange, Plan } from './plan';
import { refuseUnwirable } from './rules/refusals';
import { locateWorkspace, type PlanOptions, loadInputs, type Inputs } from '../inputs/load-inputs';
import { EMPTY_PLAN, findingOf, withFindings, withProblems } from './verdict';
import { wire } from './wire';
import { prepareWiring, type Wiring } from './rule-context';

export type { PlanOptions };

/** Reads the workspace and its lifecycle, and plans the wiring. Bad input gives a plan too. */
export function planWorkspace(files: Files, options: PlanOptions = {}): Plan {
  const located = catchBadInput(() => locateWorkspace(files, options));
  const folder = located.value;
  const { value, problems } = folder
    ? catchBadInput(() => planSurvey(folder, loadInputs(folder, options)))
    : { ...located, value: undefined };
  const root = folder?.root ?? options.cwd ?? '';
  return value ?? withProblems({ ...EMPTY_PLAN, root }, problems);
}

function planSurvey(folder: Folder, { workspace, lifecycle }: Inputs): Plan {
  const { source, problems, settings, chain, exclude } = lifecycle;
  const wiring = prepareWiring(lifecycle, workspace);
  refuseUnwirable(wiring);
  const refused = problems.length > 0 || wiring.notes.length > 0;
  const values = refused ? new Map() : changedValues(workspace, wire(wiring));
  const { findings, changes } = render(folder, wiring, values);

  const plan: Plan = {
    ...EMPTY_PLAN,
    root: folder.root,
    configFile: source.document.path,
    settings,
    chain: problems.length > 0 ? [] : chain,
    exclude,
    reshaped: findings.some(({ id }) => id === 'missing-default' || id === 'stale-default'),
    changes,
  };
  return withFindings(plan, [...problems.map(findingOf), ...findings]);
}

/** Finds lines and makes texts file by file, so that each is parsed for positions only once. */
function render(
  folder: Folder,
  { workspace, lifecycle, notes }: Wiring,
  values: ReadonlyMap<JsonDocument, Json>,
): { findings: Finding[]; changes: FileChange[] } {
  const byFile = new Map<string, Note[]>();
  for (const note of notes) if (!byFile.get(note.file)?.push(note)) byFile.set(note.file, [note]);
  const findings: Finding[] = [];
  const place = (file: string, document?: JsonDocument): void => {
    for (const note of byFile.get(file) ?? []) {
      const line = document ? lineOf(document, note.at) : 1;
      findings.push({ ...note, severity: severityOf(note.id), line });
    }
    byFile.delete(file);
  };

  const makeChange = changeMaker(folder);
  const changes = mapAll([...documentsOf(workspace), lifecycle.source.document], (document) => {
    place(document.path, document);
    const value = values.get(document);
    return value === undefined ? undefined : makeChange(document, value);
  });
  for (const file of [...byFile.keys()])
    place(file, catchBadInput(() => folder.document(file)).value);
  return { findings, changes: changes.filter((change) => change !== undefined) };
}
