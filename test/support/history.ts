// The edits of a workspace's life. Each is made twice: to the user's own files, and to the wired ones.
import picomatch from 'picomatch';
import { PLUGIN } from './plugin';

/* eslint-disable @typescript-eslint/no-explicit-any -- the edits reach into JSON of any shape */
/** Path → value. */
export type Values = Record<string, any>;
export type Pick = <T>(choices: readonly T[]) => T;

/** Gives `undefined` where it does not apply, or would mean something else in the wired files. */
type Edit = (pick: Pick, own: Values, wired: Values) => ((files: Values) => void) | undefined;

export const VERSIONS = { 20: '20.8.4', 22: '22.7.12', 24: '24.1.1' };

export const NAMES = ['codegen', 'build', 'bundle', 'sitemap', 'test', 'test-e2e'];
const HOOKS = ['make:pre', 'make:run', 'make:post', 'prove:unit', 'prove:e2e'];
const EXECUTORS = ['@acme/a:run', '@acme/b:run'];
const GLOBS = ['test*', 'b*', '{codegen,sitemap}'];
const KEYS = [...NAMES, ...GLOBS, ...EXECUTORS, 'nx:run-commands', 'nx:run-script'];
const EDGES = ['setup', '^setup', 'clean'];
const SETTINGS = [{ cache: true }, { cache: false }, { outputs: ['{projectRoot}/a'] }];
const RUNNERS = [
  { command: 'echo' },
  { command: 'echo' },
  ...EXECUTORS.map((executor) => ({ executor })),
];
const HELPERS = { setup: { command: 'echo' }, clean: { command: 'echo' } };

export const nxOf = (files: Values) => String(parseInt(files['package.json'].devDependencies.nx));
export const hasPlugin = (files: Values) => files['nx.json'].plugins !== undefined;

const defaultsOf = (files: Values) => files['nx.json'].targetDefaults ?? {};
const pathsOf = (files: Values, name: string) =>
  Object.keys(files).filter((path) => path.startsWith('libs/') && path.endsWith(name));
const rootsOf = (files: Values) => [
  ...new Set(pathsOf(files, '').map((path) => path.split('/')[1])),
];
const someOf = <T>(pick: Pick, all: T[]) => all.filter(() => pick([true, false]));
const copy = structuredClone;

function renameKey(holder: any, from: string, to: string) {
  if (holder?.[from] === undefined) return;
  holder[to] = holder[from];
  delete holder[from];
}

/** The helpers come first in the order and take no edge to themselves, so that no edit makes a cycle. */
const edgesFor = (key: string) => (key.startsWith('nx:') ? ['^setup'] : EDGES);

function inferredTarget(pick: Pick, own: Values) {
  const server = rootsOf(own)
    .slice(0, 1)
    .map((root) => ({ projects: [root], target: 'clean' }));
  return {
    executor: 'nx:run-commands',
    options: { command: 'echo' },
    dependsOn: someOf(pick, ['^setup', 'setup', ...server]),
  };
}

export const addProject: Edit = (pick, own) => {
  const roots = rootsOf(own);
  const name = `p${Math.max(-1, ...roots.map((root) => Number(root.slice(1)))) + 1}`;
  const implicitDependencies = someOf(pick, roots);
  const names = someOf(pick, NAMES);
  const byName = (value: () => unknown) => Object.fromEntries(names.map((one) => [one, value()]));
  const kind = pick(['project', 'package', ...(hasPlugin(own) ? ['inferred', 'inferred'] : [])]);
  const added = {
    project: {
      'project.json': {
        name,
        implicitDependencies,
        targets: { ...HELPERS, ...byName(() => pick(RUNNERS)) },
      },
    },
    package: {
      'package.json': {
        name,
        private: true,
        scripts: { setup: 'echo', ...byName(() => 'echo') },
        ...(roots[0] && { nx: { implicitDependencies } }),
      },
    },
    inferred: {
      'project.json': { name, implicitDependencies, ...pick([{}, { targets: {} }]) },
      'infer.json': { targets: { ...HELPERS, ...byName(() => inferredTarget(pick, own)) } },
    },
  }[kind];
  return (files) => {
    for (const [file, value] of Object.entries(added))
      files[`libs/${name}/${file}`] = JSON.parse(JSON.stringify(value));
  };
};

export const bind = (pick: Pick, names = NAMES) => {
  const [name, hook] = [pick(names), pick(HOOKS)];
  return (files: Values) => void (files['lifecycle.json'].bindings[name] = hook);
};

/** A key that only the wired files have is ours. As a copy of a glob, editing it would adopt the copy. */
function isOurCopy(key: string, own: Values, wired: Values) {
  const isOurs = defaultsOf(own)[key] === undefined && defaultsOf(wired)[key] !== undefined;
  return isOurs && GLOBS.some((glob) => defaultsOf(own)[glob] && picomatch(glob)(key));
}

function editDefault(key: string, change: (entry: any) => void) {
  return (files: Values) => {
    const defaults = (files['nx.json'].targetDefaults ??= {});
    defaults[key] ??= {};
    change([defaults[key]].flat().find(({ filter }) => !filter));
  };
}

const hasFilters = (key: string, files: Values) => Array.isArray(defaultsOf(files)[key]);

export const EDITS: Record<string, Edit> = {
  bind: (pick) => bind(pick),
  'bind another': (pick) => bind(pick),
  unbind: (pick) => {
    const name = pick(NAMES);
    return (files) => void delete files['lifecycle.json'].bindings[name];
  },
  "change a stage's dependsOn": (pick) => {
    const dependsOn = pick([['make'], ['^make'], ['make', '^prove']]);
    return (files) => void (files['lifecycle.json'].stages.prove.dependsOn = copy(dependsOn));
  },
  'change the wiring': (pick, own) => {
    // Before Nx 21.5 the direct wiring needs a target on each stage that is waited for upstream.
    const wiring = pick(['chain', 'direct', 'direct']);
    const hasTargets = wiring === 'direct' && (nxOf(own) === '20' || pick([true, false]));
    return (files) => {
      const lifecycle = files['lifecycle.json'];
      lifecycle.wiring = wiring;
      for (const [name, stage] of Object.entries<any>(lifecycle.stages)) {
        if (hasTargets) stage.target = `${name}-all`;
        else delete stage.target;
      }
    };
  },
  'set a value of a default': (pick, own, wired) => {
    const [key, setting] = [pick(KEYS), pick(SETTINGS)];
    if (isOurCopy(key, own, wired)) return undefined;
    return editDefault(key, (entry) => Object.assign(entry, copy(setting)));
  },
  'set a value of a glob': (pick) => {
    const [key, setting] = [pick(GLOBS), pick(SETTINGS)];
    return editDefault(key, (entry) => Object.assign(entry, copy(setting)));
  },
  'add an edge to a default': (pick, own, wired) => {
    const key = pick(KEYS);
    const edge = pick(edgesFor(key));
    const [mine, theirs] = [own, wired].map((files) => defaultsOf(files)[key]?.dependsOn);
    if (isOurCopy(key, own, wired) || hasFilters(key, own) || theirs?.includes(edge))
      return undefined;
    // Adding to a list of ours adopts its copies of inferred edges.
    if (!mine && theirs && hasPlugin(own)) return undefined;
    return editDefault(key, (entry) => (entry.dependsOn = [...(entry.dependsOn ?? []), edge]));
  },
  'remove an edge from a default': (pick, own) => {
    const key = pick(
      Object.keys(defaultsOf(own)).filter((one) => defaultsOf(own)[one].dependsOn?.length > 1),
    );
    const edge = key && pick(defaultsOf(own)[key].dependsOn);
    return (
      edge &&
      editDefault(key, (entry) => (entry.dependsOn = entry.dependsOn.filter((one) => one !== edge)))
    );
  },
  'delete a default': (pick, own) => {
    const keys = Object.keys(defaultsOf(own));
    const key = pick(keys);
    return keys.length > 1 ? (files) => void delete defaultsOf(files)[key] : undefined;
  },
  'add or edit a filter': (pick, own) => {
    const key = pick(NAMES.filter((name) => defaultsOf(own)[name]));
    const projects = [pick(rootsOf(own)), pick(rootsOf(own))];
    if (nxOf(own) !== '24' || !key) return undefined;
    return (files) => {
      const entries = [defaultsOf(files)[key]].flat();
      if (entries.length === 1) entries.push({ filter: {}, dependsOn: ['clean'] });
      entries[1].filter.projects = copy(projects);
      defaultsOf(files)[key] = entries;
    };
  },
  'add a project': addProject,
  'add another project': addProject,
  'add a target': (pick, own, wired) => {
    const [path, name, runner] = [pick(pathsOf(own, 'project.json')), pick(NAMES), pick(RUNNERS)];
    if (!path || own[path.replace('project', 'infer')] || wired[path].targets?.[name])
      return undefined;
    return (files) => void (files[path].targets[name] = copy(runner));
  },
  'delete a target': (pick, own) => {
    const [path, name] = [pick(pathsOf(own, '')), pick(NAMES)];
    if (own[path].targets?.[name] === undefined && own[path].scripts?.[name] === undefined)
      return undefined;
    return (files) => void delete (files[path].scripts ?? files[path].targets)[name];
  },
  'give a target a list of its own': (pick, own) => {
    const [path, name] = [pick(pathsOf(own, 'project.json')), pick(NAMES)];
    if (!own[path]?.targets?.[name]) return undefined;
    const dependsOn = [{ target: pick(['setup', 'clean']) }];
    return (files) => void (files[path].targets[name].dependsOn = copy(dependsOn));
  },
  'infer other edges': (pick, own) => {
    const [path, name, target] = [
      pick(pathsOf(own, 'infer.json')),
      pick(NAMES),
      inferredTarget(pick, own),
    ];
    return path && ((files) => void (files[path].targets[name] = copy(target)));
  },
  'rename a target': (pick, own, wired) => {
    const from = pick(NAMES);
    const to = `${from}2`;
    if (JSON.stringify(own).includes(`"${to}"`) || isOurCopy(to, own, wired)) return undefined;
    return (files) => {
      for (const file of Object.values(files)) {
        for (const holder of [
          file.targets,
          file.scripts,
          file.nx?.targets,
          file.targetDefaults,
          file.bindings,
        ])
          renameKey(holder, from, to);
      }
    };
  },
  'upgrade Nx': (_, own) => {
    const nx = VERSIONS[Number(nxOf(own)) + 2];
    return nx && ((files) => void (files['package.json'].devDependencies.nx = nx));
  },
};

/** Any six histories in a row start on each Nx, with and without a plugin. */
export function firstWorkspace(pick: Pick, history: number): Values {
  const nx = [20, 22, 24][history % 3];
  const files: Values = {
    'package.json': {
      name: 'root',
      private: true,
      workspaces: ['libs/*'],
      devDependencies: { nx: VERSIONS[nx] },
    },
    'nx.json': history % 2 ? { plugins: [PLUGIN] } : {},
    'lifecycle.json': {
      wiring: 'direct',
      stages: {
        make: {
          hooks: ['pre', 'run', 'post'],
          dependsOn: ['^make'],
          ...(nx === 20 && { target: 'make-all' }),
        },
        prove: {
          hooks: ['unit', 'e2e'],
          dependsOn: ['make'],
          ...(nx === 20 && { target: 'prove-all' }),
        },
      },
      bindings: { codegen: 'make:pre', build: 'make:run', test: 'prove:unit' },
    },
  };
  const edits = [
    addProject,
    addProject,
    addProject,
    ...['set a value of a default', 'set a value of a glob', 'add an edge to a default'].map(
      (name) => EDITS[name],
    ),
  ];
  for (const edit of edits) edit(pick, files, files)?.(files);
  return files;
}
