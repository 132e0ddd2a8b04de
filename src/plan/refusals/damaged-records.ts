import { isObject, member } from '../../jsonc/value';
import { draft, type DraftFinding } from '../draft-finding';
import { GATHERS, recordOf, storedRecords } from '../ownership/default-records';
import { MARKER } from '../ownership/marker';
import { hasRecordKey, RECORD_AT, recordOn } from '../ownership/project-records';
import type { RuleContext } from '../rule-context';
import { layersWhere } from '../target-layer';

const REMEDY =
  'Restore it from version control, or delete it: the edges that it named then count as your own.';
const FORM = 'a list of `dependsOn` entries, or an object with `added`, `copied` and `created`';

/** A guess at a damaged record could remove an edge of the user's. */
export function refuseDamagedRecords(context: RuleContext): DraftFinding[] {
  return [...inDefaults(context), ...inProjects(context)];
}

function inDefaults({ workspace: { defaults } }: RuleContext): DraftFinding[] {
  const value = member(defaults.value, MARKER);
  if (value === undefined) return [];
  const { file } = defaults;
  const at = ['targetDefaults', MARKER];
  if (!isObject(value) || !isObject(value['options']) || Object.keys(value).length > 1) {
    const message = `\`${MARKER}\` records the edges that the wiring added, and must hold an object \`options\` and nothing else. ${REMEDY}`;
    return [draft('invalid-record', { file, at }, message)];
  }
  return Object.entries(storedRecords(defaults))
    .filter(([id, record]) => record !== GATHERS && recordOf(defaults, id) === undefined)
    .map(([id]) => {
      const message = `The record of the edges that the wiring added to \`${id}\` must be ${FORM}. ${REMEDY}`;
      return draft('invalid-record', { file, at: [...at, 'options', id] }, message);
    });
}

function inProjects(context: RuleContext): DraftFinding[] {
  const { workspace, lifecycle, requirements, isExcluded } = context;
  // On a target that the direct wiring does not touch, the key may be the user's own.
  if (lifecycle.wiring === 'chain') return [];
  const message = `\`metadata.lifecycle\` records the edges that the wiring added, and must be ${FORM}. ${REMEDY}`;
  return workspace.projects.flatMap((project) =>
    layersWhere(project, hasRecordKey)
      .filter(
        ([name, { config }]) =>
          requirements.has(name) && !recordOn(context, name, config) && !isExcluded(project),
      )
      .map(([name, { file, at }]) => ({
        ...draft('invalid-record', { file, at: [...at, ...RECORD_AT] }, message, name),
        project: project.name,
      })),
  );
}
