// A stub takes every value of the default of its name, which was mostly written for real targets.
import { isArray, isObject, type JsonObject, member, stringsOf, valueAt } from '../../jsonc/value';
import { isContinuousSomewhere } from '../../workspace/continuous';
import type { Defaults } from '../../workspace/defaults';
import { expandInputs, inputName, namedInputsOf } from '../../workspace/inputs';
import { settingOf } from '../../workspace/nx-json';
import { mayHave, SINCE, surelyHas } from '../../workspace/nx-version';
import { isUsuallyInferred } from '../../workspace/plugins';
import type { Project } from '../../workspace/project';
import { valuesOf } from '../../workspace/values';
import type { StubSetting } from '../record/stub-overrides';
import type { RuleContext } from '../rule-context';

/** What a stub does that keeps each setting. */
export const HARMS: Readonly<Record<StubSetting, string>> = {
  cache: 'is cached with outputs, so Nx would restore old files over those just built',
  outputs: 'has `outputs` that Nx refuses for the root project',
  inputs: 'has a named input that its project lacks, so Nx would refuse to run it',
  continuous: 'is continuous, so Nx would fail when it ends',
  parallelism: 'runs only alone, so it would wait forever beside a continuous task',
};

/** Nx gives these outputs such as `dist` unless they state their own. */
const WITH_IMPLICIT_OUTPUTS = ['build', 'prepare'];

export type HarmsIn = (project: Project) => StubSetting[];

/** Gives `undefined` where the stubs of this name are harmless in every project. */
export function findHarms(
  context: RuleContext,
  defaults: Defaults,
  name: string,
): HarmsIn | undefined {
  const { workspace, nx } = context;
  let servers: boolean | undefined;
  const hasServers = (): boolean =>
    (servers ??=
      isUsuallyInferred(workspace.nxJson, 'serve') || isContinuousSomewhere(workspace)('**'));
  /** Without a project, the harms that any project could meet. */
  const harmsOf = (values: JsonObject, project?: Project): StubSetting[] => {
    const isRoot = project === undefined || project.root === '';
    const knowsContinuous = mayHave(nx, SINCE.continuous);
    const found: Record<StubSetting, boolean> = {
      cache: isCached(context, name, values) && hasOutputs(name, values),
      outputs:
        isRoot &&
        !surelyHas(nx, SINCE.rootOutputs) &&
        stringsOf(values['outputs']).some((output) => output.includes('{projectRoot}', 1)),
      inputs:
        isArray(values['inputs']) &&
        expandInputs(values['inputs'], namedInputsOf(workspace.nxJson, project)).some(inputName),
      continuous: knowsContinuous && values['continuous'] === true,
      parallelism: knowsContinuous && values['parallelism'] === false && hasServers(),
    };
    return (Object.keys(found) as StubSetting[]).filter((key) => found[key]);
  };

  const entries = defaults.entries(name);
  if (entries.some(({ config }) => config['filter'])) {
    return (project) =>
      harmsOf(valuesOf(defaults.choose(project, name, undefined).entries), project);
  }
  const values = valuesOf(entries);
  return harmsOf(values).length > 0 ? (project) => harmsOf(values, project) : undefined;
}

function isCached({ workspace, nx }: RuleContext, name: string, { cache }: JsonObject): boolean {
  if (cache !== undefined || surelyHas(nx, SINCE.noCacheableOperations)) return cache === true;
  const runners = settingOf(workspace.nxJson, 'tasksRunnerOptions');
  return Object.values(isObject(runners) ? runners : {}).some((runner) =>
    stringsOf(valueAt(runner, ['options', 'cacheableOperations'])).includes(name),
  );
}

function hasOutputs(name: string, { outputs, options, configurations }: JsonObject): boolean {
  const optionSets = [options, ...Object.values(isObject(configurations) ? configurations : {})];
  const isSet = (option: string): boolean => optionSets.some((set) => member(set, option));
  if (!isArray(outputs)) return WITH_IMPLICIT_OUTPUTS.includes(name) || isSet('outputPath');
  // Nx leaves out an output that names an option which the target lacks.
  return stringsOf(outputs).some((output) => {
    const [, option] = /\{options\.([^.}]+)/.exec(output) ?? [];
    return option === undefined || isSet(option);
  });
}
