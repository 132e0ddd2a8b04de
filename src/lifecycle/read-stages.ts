import { isArray, isObject, type Json, member } from '../jsonc/value';
import { checkName } from './name-rules';
import type { ReportError } from './shape';
import { type Hook, type Stage, startOf, type Wiring } from './stage';

/** The stages, with nothing bound yet. Values of a wrong type are skipped: `checkShape` reports them. */
export function readStages(stages: Json | undefined, wiring: Wiring, report: ReportError): Stage[] {
  return Object.entries(isObject(stages) ? stages : {}).flatMap(([name, stage]) => {
    const at = ['stages', name];
    if (!checkName('stage', name, at, report)) return [];
    const dependsOn = member(stage, 'dependsOn');
    const hooks = readHooks(name, stage, report);
    return {
      name,
      hooks: hooks.length > 0 ? hooks : [{ name, at, bindings: [] }],
      dependsOn: isArray(dependsOn) ? dependsOn : [],
      target: readTarget(name, member(stage, 'target'), wiring, report),
    };
  });
}

function readTarget(
  stage: string,
  target: Json | undefined,
  wiring: Wiring,
  report: ReportError,
): string | undefined {
  const at = ['stages', stage, 'target'];
  if (typeof target !== 'string' || !checkName('target', target, at, report)) return undefined;
  if (wiring === 'direct') return target;
  const message = `Only the direct wiring takes a \`target\`: in the chain, the stage \`${stage}\` is a target already. Remove it, or set \`"wiring": "direct"\`.`;
  report(at, () => message);
  return undefined;
}

function readHooks(stage: string, value: Json, report: ReportError): Hook[] {
  const keys = ['hooks', 'steps'].filter((key) => member(value, key) !== undefined);
  const [key = 'hooks', second] = keys;
  if (second !== undefined) {
    const message = `\`${stage}\` has both \`hooks\` and \`steps\`, which mean the same. Keep one.`;
    report(['stages', stage, second], () => message);
  }
  const hooks = member(value, key);
  const seen = new Set<string>();
  return (isArray(hooks) ? hooks : []).flatMap((hook, index) => {
    const at = ['stages', stage, key, index];
    if (typeof hook !== 'string' || !checkName('hook', hook, at, report)) return [];
    const name = `${stage}:${hook}`;
    if (name === startOf(stage)) {
      report(at, () => `A hook can't be named \`_\`: \`${name}\` is the start of the stage.`);
    } else if (seen.has(hook)) {
      report(at, () => `The hook \`${hook}\` is repeated in the stage \`${stage}\`.`);
    } else {
      seen.add(hook);
      return { name, at, bindings: [] };
    }
    return [];
  });
}
