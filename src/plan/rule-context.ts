import type { PlanInputs } from '../inputs/load-inputs';
import type { Project } from '../workspace/project';
import { groupAlike } from './alike';
import { type BaseContext, createBaseContext } from './base-context';
import { findGathering, type Gathering } from './gathering';
import { Order } from './order';
import type { EarlierProject } from './unwire/earlier';
import { unwire, type Unwired } from './unwire/unwire';

/** What every rule works from. One run owns it, and the caches in it. */
export interface RuleContext extends BaseContext, Unwired {
  readonly gathering: Gathering;
  /** The projects, by the first of each group that the wiring treats alike. */
  readonly alike: ReadonlyMap<Project, readonly Project[]>;
  readonly order: Order;
  /** What was taken out of one of `order.samples`. */
  readonly earlierIn: (project: Project) => EarlierProject;
}

export function createContext(inputs: PlanInputs): RuleContext {
  const base = createBaseContext(inputs);
  const unwired = unwire(base);
  const gathering = findGathering(base, unwired.earlier.gatherers);
  const alike = groupAlike(base, unwired.own.defaults);
  const samples = new Map(
    [...alike.keys()].map(unwired.unwireProject).map(({ own, earlier }) => [own, earlier]),
  );
  const order = new Order(base, unwired.own.defaults, [...samples.keys()], gathering);
  const earlierIn = (project: Project): EarlierProject => samples.get(project) ?? new Map();
  return { ...base, ...unwired, gathering, alike, order, earlierIn };
}
