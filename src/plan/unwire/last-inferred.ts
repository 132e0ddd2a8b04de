import type { Defaults } from '../../workspace/defaults';
import type { InferredTarget } from '../../workspace/graph';
import { dependsOnOf } from '../../workspace/layer';
import { RUN_SCRIPT } from '../../workspace/merge';
import { mayBeInferred, mayInferEdges } from '../../workspace/plugins';
import { type Project, runsOwn } from '../../workspace/project';
import type { BaseContext } from '../base-context';
import { except } from '../lists';
import type { WiringRecord } from '../record/record';
import type { EarlierList } from './earlier';

/** What a plugin gave the target when Nx was last asked, as far as its record shows. */
export function lastInferred(
  { graph, hasPlugins, workspace: { nxJson } }: BaseContext,
  { defaults }: { readonly defaults: Defaults },
  project: Project,
  name: string,
  record: WiringRecord,
  list: EarlierList | undefined,
): InferredTarget | undefined {
  // A script replaces an inferred target whole.
  const isScript = project.scripts.includes(name) || record.executor === RUN_SCRIPT;
  if (graph || !hasPlugins || isScript) return undefined;
  const isKnown = record.inferred.length > 0 || record.executor !== undefined;
  const dependsOn = isKnown || mayInferEdges(nxJson, name) ? (list?.inferred ?? []) : [];
  if (runsOwn(project, name)) return dependsOn.length > 0 ? { dependsOn } : undefined;
  if (!isKnown && !mayBeInferred(nxJson, name)) return undefined;
  return { executor: record.executor ?? executorBehind(record, defaults), dependsOn };
}

/** Format 2 does not name the executor. The copies show it, where they are of that executor's list. */
function executorBehind({ copied }: WiringRecord, defaults: Defaults): string | undefined {
  const isSource = (key: string): boolean =>
    /^(nx|@?[\w.-]+\/[\w.-]+):/.test(key) &&
    defaults.entries(key).some(({ config }) => {
      const list = dependsOnOf(config) ?? [];
      return except(copied, list).length + except(list, copied).length === 0;
    });
  return copied.length > 0 ? defaults.keys().find(isSource) : undefined;
}
