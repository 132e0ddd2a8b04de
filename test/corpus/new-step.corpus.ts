// Each workspace adopts a lifecycle, gains a generator, and removes the lifecycle again.
import { join, posix } from 'node:path';
import { parse } from 'jsonc-parser';
import { cli, writeWiring } from '../support/cli';
import { judge } from '../support/judge';
import { git, readJson, readText, scratch, valuesIn, writeTree } from '../support/scratch';
import { bundles, graphWithoutPlugins } from './bundles';

const hasList = (file) =>
  Object.values<{ dependsOn?: unknown }>(file.targets ?? file.nx?.targets ?? {}).some(
    ({ dependsOn }) => dependsOn,
  );

test.each(bundles('workspaces'))(
  '$name goes through init, a new step and removal',
  ({ files, folder: within, nx }) => {
    const top = scratch(files);
    git(top, 'init');
    const folder = join(top, within);
    const { root } = Object.values(graphWithoutPlugins(folder, nx).projects).find(
      (one) => one.targets.build && one.root !== '.',
    );
    const path = [posix.join(root, 'project.json'), posix.join(root, 'package.json')].find(
      (one) => one in valuesIn(folder),
    );
    const manifest = parse(readText(folder, path));
    if (path.endsWith('project.json'))
      manifest.targets = { ...manifest.targets, 'make-client': { command: 'echo' } };
    else
      manifest.nx = {
        ...manifest.nx,
        targets: { ...manifest.nx?.targets, 'make-client': { executor: 'nx:run-commands' } },
      };
    writeTree(folder, { [path]: manifest });
    const [values, before] = [valuesIn(folder), graphWithoutPlugins(folder, nx)];

    expect(cli(folder, ['init']).code).toBe(0);
    writeWiring(folder);
    const lifecycle = readJson(folder, 'lifecycle.json');
    lifecycle.bindings['make-client'] = Object.keys(lifecycle.stages).find((stage) =>
      stage.startsWith('generate'),
    );
    writeTree(folder, { 'lifecycle.json': lifecycle });
    const { changedFiles } = writeWiring(folder);
    expect(judge(before, graphWithoutPlugins(folder, nx), lifecycle)).toEqual([]);
    // Any other project has a target that takes an executor's default, along with targets of other names.
    const defaults = values['nx.json'].targetDefaults ?? {};
    const takesExecutorsDefault = (file) =>
      Object.values<{ executor?: string }>(file.targets ?? {}).some(
        ({ executor }) => defaults[executor],
      );
    const others = changedFiles.filter(
      (file) =>
        file !== 'nx.json' && !hasList(values[file]) && !takesExecutorsDefault(values[file]),
    );
    expect(others).toEqual([]);

    writeTree(folder, { 'lifecycle.json': { wiring: 'direct', stages: {}, bindings: {} } });
    writeWiring(folder);
    expect(valuesIn(folder)).toEqual(values);
  },
);
