import { catchBadInput, mapAll } from '../errors/bad-input';
import type { Folder } from '../files/folder';
import type { PlanInputs } from '../inputs/load-inputs';
import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import type { Json } from '../jsonc/value';
import { documentsOf } from '../workspace/workspace';
import { changeMaker } from './changes';
import type { DraftFinding } from './draft-finding';
import { type Finding, severityOf } from './finding';
import type { FileChange } from './plan';

/** Finds lines and makes texts file by file, so that each is parsed for positions only once. */
export function render(
  folder: Folder,
  { workspace, lifecycle }: PlanInputs,
  drafts: readonly DraftFinding[],
  values: ReadonlyMap<JsonDocument, Json>,
): { findings: Finding[]; changes: FileChange[] } {
  const byFile = new Map<string, DraftFinding[]>();
  for (const draft of drafts) {
    if (!byFile.get(draft.file)?.push(draft)) byFile.set(draft.file, [draft]);
  }
  const findings: Finding[] = [];
  const addLines = (file: string, document?: JsonDocument): void => {
    for (const draft of byFile.get(file) ?? []) {
      const line = document ? lineOf(document, draft.at) : 1;
      const { id, at, project, target, message, cause } = draft;
      findings.push({
        id,
        severity: severityOf(id),
        file,
        line,
        at,
        project,
        target,
        message,
        cause,
      });
    }
    byFile.delete(file);
  };

  const documents = [...documentsOf(workspace), lifecycle.source.document];
  const makeChange = changeMaker(folder, documents);
  const changes = mapAll(documents, (document) => {
    addLines(document.path, document);
    const value = values.get(document);
    return value === undefined ? undefined : makeChange(document, value);
  });
  for (const file of [...byFile.keys()]) {
    addLines(file, catchBadInput(() => folder.document(file)).value);
  }
  return { findings, changes: changes.filter((change) => change !== undefined) };
}
