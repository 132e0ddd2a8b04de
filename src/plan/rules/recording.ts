import { SPREAD } from '../../workspace/layer';
import type { WiringRecord } from '../record/record';
import { isHook } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** The chain's edges to hooks show by their names, so its files can be those of `nx-lifecycle`. */
export function withoutChainEdges(context: RuleContext, record: WiringRecord): WiringRecord {
  const { lifecycle, requirements, edges } = context;
  if (lifecycle.wiring === 'direct') return record;
  const added = record.added.filter(
    (entry) => entry !== SPREAD && !isHook(requirements.get(edges.local(entry) ?? '')),
  );
  return { ...record, added };
}
