import { isObject, member } from '../../jsonc/value';
import type { BaseContext } from '../base-context';
import { draft, type DraftFinding } from '../draft-finding';
import { GATHERS, NOTES } from '../record/in-defaults';
import { RECORD_AT, storedRecord } from '../record/in-projects';
import { MARKER } from '../record/marker';
import { layersWhere } from '../target-layer';
import { recordOnTarget, recordsInDefaults, storedInDefaults } from './stored-records';

const REMEDY =
  'Restore it from version control, or delete it: the edges that it named then count as your own.';
const FORM = 'a list of `dependsOn` entries, or an object with keys such as `added` and `created`';

/** A guess at a damaged record could remove an edge of the user's. */
export function refuseDamagedRecords(context: BaseContext): DraftFinding[] {
  return [...inDefaults(context), ...inProjects(context)];
}

function inDefaults({ workspace: { defaults } }: BaseContext): DraftFinding[] {
  const value = member(defaults.value, MARKER);
  if (value === undefined) return [];
  const { file } = defaults;
  const at = ['targetDefaults', MARKER];
  if (!isObject(value) || !isObject(value['options']) || Object.keys(value).length > 1) {
    const message = `\`${MARKER}\` records the edges that the wiring added, and must hold an object \`options\` and nothing else. ${REMEDY}`;
    return [draft('invalid-record', { file, at }, message)];
  }
  const records = recordsInDefaults(defaults);
  return Object.entries(storedInDefaults(defaults))
    .filter(([id, one]) => one !== GATHERS && !records.has(id) && !(id === NOTES && isObject(one)))
    .map(([id]) => {
      const message = `The record of the edges that the wiring added to \`${id}\` must be ${FORM}. ${REMEDY}`;
      return draft('invalid-record', { file, at: [...at, 'options', id] }, message);
    });
}

function inProjects(context: BaseContext): DraftFinding[] {
  const { workspace, lifecycle, requirements, isLeftAlone } = context;
  // On a target that the direct wiring does not touch, the key may be the user's own.
  if (lifecycle.wiring === 'chain') return [];
  const message = `\`metadata.lifecycle\` records the edges that the wiring added, and must be ${FORM}. ${REMEDY}`;
  return workspace.projects.flatMap((project) =>
    layersWhere(project, (config) => storedRecord(config) !== undefined)
      .filter(
        ([name, { config }]) =>
          requirements.has(name) &&
          !recordOnTarget(context, name, config) &&
          !isLeftAlone(project, name),
      )
      .map(([name, { file, at }]) => ({
        ...draft('invalid-record', { file, at: [...at, ...RECORD_AT] }, message, name),
        project: project.name,
      })),
  );
}
