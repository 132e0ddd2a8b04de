import { compileGlob } from '../files/glob';
import { member } from '../jsonc/value';
import type { Workspace } from './workspace';

/** Tells whether any file makes a target of that name, or one that the glob matches, continuous. */
export function isContinuousSomewhere({
  defaults,
  projects,
  budget,
}: Workspace): (name: string) => boolean {
  let names: string[] | undefined;
  const find = (): string[] => {
    const found = new Set(
      defaults
        .keys()
        .filter((key) => defaults.entries(key).some(({ config }) => config['continuous'] === true)),
    );
    for (const project of projects) {
      for (const { targets } of project.manifests) {
        for (const name of Object.keys(targets)) {
          const config = targets[name];
          const executor = member(config, 'executor');
          const isOwn = member(config, 'continuous') === true;
          if (isOwn || (typeof executor === 'string' && found.has(executor))) found.add(name);
        }
      }
    }
    return [...found];
  };
  const options = { meter: budget.meterFor(defaults.file) };
  return (name) => {
    names ??= find();
    return (
      names.some(compileGlob(name, options)) || names.some((key) => compileGlob(key, options)(name))
    );
  };
}
