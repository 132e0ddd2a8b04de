import { sameValue } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import {
  bindingsOf,
  isUpstream,
  type Stage,
  staysInProject,
  targetOf,
} from '../../lifecycle/stage';
import { scriptsOrderedByLerna } from '../../workspace/lerna';
import { defaultPlace } from '../../workspace/nx-json';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';

const CAUSE = 'Lerna stops ordering scripts by dependencies once nx.json has `targetDefaults`';

/** Warns of the scripts that `lerna run` orders without the wiring, and no longer with it. */
export function warnOfLernaOrder(context: RuleContext): DraftFinding[] {
  const { own, lifecycle, requirements } = context;
  const writesDefaults = requirements.all.some(
    ({ role, needs }) => role !== 'bound' || needs.length > 0,
  );
  if (own.lerna === undefined || !writesDefaults) return [];

  // The default that this warning asks for must not end it for the scripts that still lack one.
  const isRestored = (name: string): boolean =>
    !requirements.has(name) &&
    own.defaults.entries(name).some(({ config }) => sameValue(config, orderingDefault(name)));
  const otherKeys = own.defaults.keys().filter((key) => !isRestored(key));
  const scripts = scriptsOrderedByLerna(own, otherKeys).filter((name) => !isRestored(name));

  const findings = lifecycle.stages.flatMap((stage) => {
    const unordered = scripts
      .filter((name) =>
        bindingsOf(stage).some(({ nxName }) => requirements.standsFor(nxName, name)),
      )
      .filter((name) => !waitsForDependencies(lifecycle.stages, stage, name));
    if (unordered.length === 0) return [];
    const message = `${describeLoss(unordered)} To keep the order, add \`"^${stage.name}"\` to the \`dependsOn\` of the stage \`${stage.name}\`.`;
    return draft('lerna-order', placeInLifecycle(lifecycle, 'stages', stage.name), message);
  });
  const unbound = scripts.filter((name) => !requirements.has(name));
  if (unbound.length === 0) return findings;
  const entries = unbound.map(
    (name) => `${JSON.stringify(name)}: { "dependsOn": [${JSON.stringify(`^${name}`)}] }`,
  );
  const message = `${describeLoss(unbound)} To keep the order, add \`${entries.join(', ')}\` to \`targetDefaults\`.`;
  return [...findings, draft('lerna-order', defaultPlace(), message)];
}

function orderingDefault(name: string): { dependsOn: string[] } {
  return { dependsOn: [`^${name}`] };
}

function describeLoss(scripts: readonly string[]): string {
  return `${CAUSE}, which the wiring adds. \`lerna run\` may then start ${listNames(scripts)} in a package before its dependencies have finished theirs.`;
}

/** Whether the script, which is bound in `stage`, waits for the same script of its dependencies. */
function waitsForDependencies(stages: readonly Stage[], stage: Stage, script: string): boolean {
  const entriesOf = (names: Iterable<string>): Stage['dependsOn'] =>
    [...names].flatMap((name) => stages.find((one) => one.name === name)?.dependsOn ?? []);
  const withEarlier = (start: readonly string[]): Set<string> => {
    const names = new Set(start);
    for (const name of names) {
      for (const entry of entriesOf([name]).filter(staysInProject))
        names.add(targetOf(entry) ?? '');
    }
    return names;
  };
  const upstream = entriesOf(withEarlier([stage.name])).filter(isUpstream);
  const awaited = withEarlier(upstream.flatMap((entry) => targetOf(entry) ?? []));
  return (
    awaited.has(stage.name) || (awaited.has(script) && !stages.some(({ name }) => name === script))
  );
}
