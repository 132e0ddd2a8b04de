"use strict";
exports.id = 982;
exports.ids = [982];
exports.modules = {

/***/ 7982:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

// ESM COMPAT FLAG
__webpack_require__.r(__webpack_exports__);

// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  init: () => (/* binding */ init)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(3024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(6760);
// EXTERNAL MODULE: ./src/jsonc/document.ts + 1 modules
var jsonc_document = __webpack_require__(3504);
// EXTERNAL MODULE: ./src/jsonc/problem.ts
var problem = __webpack_require__(9860);
// EXTERNAL MODULE: ./src/jsonc/splice.ts + 10 modules
var splice = __webpack_require__(1805);
// EXTERNAL MODULE: ./src/plan/find-lifecycle.ts
var find_lifecycle = __webpack_require__(9605);
// EXTERNAL MODULE: ./src/lifecycle/lifecycle.ts + 4 modules
var lifecycle_lifecycle = __webpack_require__(9804);
// EXTERNAL MODULE: ./src/workspace/glob.ts
var glob = __webpack_require__(6527);
// EXTERNAL MODULE: ./src/plan/finding.ts
var finding = __webpack_require__(8866);
// EXTERNAL MODULE: ./src/plan/rules/cycles.ts
var cycles = __webpack_require__(9440);
// EXTERNAL MODULE: ./src/plan/rules/refusals.ts
var refusals = __webpack_require__(2290);
// EXTERNAL MODULE: ./src/plan/wire.ts + 12 modules
var wire = __webpack_require__(8907);
// EXTERNAL MODULE: ./src/plan/wiring.ts
var plan_wiring = __webpack_require__(745);
// EXTERNAL MODULE: ./src/jsonc/value.ts
var value = __webpack_require__(7582);
// EXTERNAL MODULE: ./src/workspace/project.ts
var workspace_project = __webpack_require__(9344);
// EXTERNAL MODULE: ./src/workspace/select.ts
var workspace_select = __webpack_require__(5517);
;// CONCATENATED MODULE: ./src/plan/propose/dependencies.ts



const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
/** For each project's name, the projects that its manifests depend on. Nx also follows imports. */
function declaredDependencies(projects) {
    const byName = new Map(projects.map((project) => [project.name, project]));
    const byPackage = new Map(projects.flatMap(({ name, manifests: [lowest] }) => (0,workspace_project/* isPackageJson */.r$)(lowest) ? [[(0,value/* member */.Dc)(lowest.document.value, 'name'), name]] : []));
    const dependenciesOf = ({ manifests }) => {
        const packages = manifests
            .flatMap(({ document }) => SECTIONS.map((section) => (0,value/* member */.Dc)(document.value, section)))
            .filter(value/* isObject */.Gv)
            .flatMap((section) => Object.keys(section).flatMap((name) => byPackage.get(name) ?? []));
        const implicit = manifests.flatMap(({ document, at }) => (0,value/* stringsOf */.iw)((0,value/* valueAt */.fK)(document.value, [...at.slice(0, -1), 'implicitDependencies'])));
        // The empty pattern keeps a leading `!` from meaning "all but".
        return (0,workspace_select/* selectProjects */.h)(['', ...packages, ...implicit], byName).map(({ name }) => name);
    };
    return new Map(projects.map((project) => [
        project.name,
        dependenciesOf(project).filter((name) => name !== project.name),
    ]));
}

// EXTERNAL MODULE: ./src/workspace/edge.ts
var edge = __webpack_require__(5376);
// EXTERNAL MODULE: ./src/workspace/layer.ts
var workspace_layer = __webpack_require__(8680);
// EXTERNAL MODULE: ./src/workspace/target.ts + 1 modules
var workspace_target = __webpack_require__(5812);
// EXTERNAL MODULE: ./src/workspace/values.ts
var values = __webpack_require__(5923);
;// CONCATENATED MODULE: ./src/plan/propose/kinds.ts
const BUILDS = /^(build|compile|bundle|tsc)$/;
const BUILD = {
    stageNames: ['compile', 'assemble', 'make', 'build-stage'],
    targets: BUILDS,
};
const CHECKS = [
    {
        stageNames: ['check', 'analyze', 'inspect', 'check-stage'],
        targets: /^((test:)?(es|style|ox)?lint|(es|ox)lint:lint|type[-:]?check|check[-:]types|test:types|(format|prettier)[-:]check)$/,
    },
    {
        stageNames: ['verify', 'validate', 'test-stage'],
        targets: /^(test|jest|vitest|mocha|test[-:](unit|lib|int|integration)|(unit|int|integration)[-:]tests?)$/,
    },
];
const KINDS = [
    BUILD,
    ...CHECKS,
    // For workspaces whose `build` comes last, and waits for the checks.
    { stageNames: ['package', 'finish', 'package-stage'], targets: BUILDS },
    {
        stageNames: ['acceptance', 'end-to-end', 'e2e-stage'],
        targets: /^(e2e|test[-:]e2e|e2e[-:]tests?)$/,
    },
];
/** These are bound wherever they exist. Another name has to be more than one project's habit. */
const CONVENTIONAL = /^(build|lint|typecheck|test|e2e)$/;
/** Names of what never ends, or changes the world. No order that we propose may start those. */
const SERVES_OR_DEPLOYS = /(^|[^a-z])(serve|server|start|dev|watch|preview|storybook|registry|deploy|publish|release|push|upload|docker|migrate)([^a-z]|$)/i;
/** A command that watches or serves, whatever its target is called. */
const KEEPS_RUNNING = /--watch(All)?(?![\w=-]| false)|\bdev-server\b/;
/** What Nx's own plugins infer when their options don't say otherwise. */
const INFERRED_BY_DEFAULT = {
    '@nx/cypress/plugin': ['e2e'],
    '@nx/eslint/plugin': ['lint'],
    '@nx/jest/plugin': ['test'],
    '@nx/js/typescript': ['typecheck'],
    '@nx/next/plugin': ['build'],
    '@nx/playwright/plugin': ['e2e'],
    '@nx/rollup/plugin': ['build'],
    '@nx/rspack/plugin': ['build'],
    '@nx/vite/plugin': ['build'],
    '@nx/vitest': ['test'],
    '@nx/webpack/plugin': ['build'],
};

;// CONCATENATED MODULE: ./src/plan/propose/inventory.ts







function takeInventory(workspace) {
    const { projects, defaults, nx } = workspace;
    const edges = new edge/* Edges */.lI(new Map(projects.map((project) => [project.name, project])), nx);
    const targets = new Map();
    const taken = new Set([...projects.map(({ name }) => name), ...defaults.keys()]);
    const add = (name, list = [], real = true, keepsRunning = false) => {
        const instance = { edges: list.map((entry) => edges.read(entry)), real, keepsRunning };
        if (!targets.get(name)?.push(instance))
            targets.set(name, [instance]);
        for (const { target } of instance.edges)
            taken.add(target);
    };
    for (const project of projects) {
        for (const name of (0,workspace_project/* targetNames */.i)(project)) {
            taken.add(name);
            const target = (0,workspace_target/* resolveTarget */.u)(project, name, defaults, nx);
            if (target === undefined || (!target.real && !target.dependsOn?.length))
                continue;
            const { continuous, command, options } = (0,values/* valuesOf */.s)([...target.defaults, ...target.own]);
            const script = target.isScript && (0,value/* valueAt */.fK)(project.manifests[0].document.value, ['scripts', name]);
            const runs = JSON.stringify([target.executor, script, command, options]);
            const watches = continuous === true || (0,value/* member */.Dc)(options, 'watch') === true;
            add(name, target.dependsOn, target.real, watches || KEEPS_RUNNING.test(runs));
        }
    }
    for (const name of new Set(inferredNames(workspace))) {
        taken.add(name);
        // Nx's plugins have builds and type checks wait for those of the dependencies.
        const usual = BUILD.targets.test(name) || name === 'typecheck' ? [`^${name}`] : [];
        const list = (0,workspace_layer/* listOf */.c3)(defaults.entries(name)[0]?.config) ?? usual;
        const undeclared = projects.length - (targets.get(name)?.length ?? 0);
        for (let count = 0; count < Math.max(undeclared, 1); count++)
            add(name, list);
    }
    return { targets, taken };
}
function inferredNames({ nxJson }) {
    const plugins = (0,value/* member */.Dc)(nxJson.document.value, 'plugins') ?? (0,value/* member */.Dc)(nxJson.base?.value, 'plugins');
    return ((0,value/* isArray */.cy)(plugins) ? plugins : []).flatMap((plugin, index) => {
        const named = namesInOptions((0,value/* member */.Dc)(plugin, 'options'));
        const usual = (0,value/* member */.Dc)(INFERRED_BY_DEFAULT, nxJson.plugins[index] ?? '');
        return named.length > 0 || !(0,value/* isArray */.cy)(usual) ? named : usual;
    });
}
function namesInOptions(options) {
    return Object.entries((0,value/* isObject */.Gv)(options) ? options : {}).flatMap(([key, value]) => typeof value === 'string' && /targetName$/i.test(key) ? [value] : namesInOptions(value));
}

;// CONCATENATED MODULE: ./src/plan/propose/propose.ts










/**
 * A lifecycle for the targets that the workspace has, in the order that most projects already give
 * them. It grows a piece at a time, and keeps a piece only if the planner accepts the result.
 */
function proposeLifecycle(workspace) {
    const inventory = takeInventory(workspace);
    const dependencies = declaredDependencies(workspace.projects);
    let drafts = [];
    const keepIfSound = (draft) => {
        const index = drafts.findIndex(({ name }) => name === draft.name);
        const tried = index < 0 ? [...drafts, draft] : drafts.with(index, draft);
        const sound = isSound(lifecycleOf(tried), workspace, dependencies);
        if (sound)
            drafts = tried;
        return sound;
    };
    for (const kind of KINDS) {
        const bound = drafts.flatMap(({ levels }) => levels.flat());
        const targets = targetsOfKind(kind, inventory).filter((target) => !bound.includes(target));
        if (!targets.some((target) => kind.targets.test(target)))
            continue;
        const name = freeName(kind, inventory, workspace);
        // Where the projects disagree on the order, one hook for all still holds.
        const shapes = [levelsOf(targets, inventory), [targets.filter((t) => kind.targets.test(t))]];
        shapes.some((levels) => keepIfSound({ name, levels, dependsOn: [] }));
    }
    for (const { name } of drafts) {
        for (const edge of usualEdges(name, drafts, inventory)) {
            const draft = drafts.find((other) => other.name === name);
            if (draft)
                keepIfSound({ ...draft, dependsOn: [...draft.dependsOn, edge] });
        }
    }
    // With no target that it knows, there is still a stage to bind to.
    if (drafts.length === 0) {
        keepIfSound({ name: freeName(BUILD, inventory, workspace), levels: [], dependsOn: [] });
    }
    return lifecycleOf(drafts);
}
function lifecycleOf(drafts) {
    const stages = [];
    const bindings = [];
    for (const { name, levels, dependsOn } of drafts) {
        const hooks = hookNames(levels.length);
        stages.push([
            name,
            { ...(hooks.length > 0 && { hooks }), ...(dependsOn.length > 0 && { dependsOn }) },
        ]);
        for (const [index, targets] of levels.entries()) {
            const hook = [name, ...hooks.slice(index, index + 1)].join(':');
            bindings.push(...targets.map((target) => [target, hook]));
        }
    }
    return { stages: Object.fromEntries(stages), bindings: Object.fromEntries(bindings) };
}
function hookNames(count) {
    const usual = [[], [], ['pre', 'run'], ['setup', 'pre', 'run']][count];
    return usual ?? Array.from({ length: count }, (_, index) => `step-${index + 1}`);
}
function isSound(value, workspace, dependencies) {
    const lifecycle = (0,lifecycle_lifecycle/* readLifecycle */.D)({ document: workspace.nxJson.document, at: [], value });
    if (lifecycle.problems.length > 0)
        return false;
    const wiring = (0,plan_wiring/* prepareWiring */.ar)(lifecycle, workspace);
    (0,refusals/* refuseUnwirable */.i)(wiring);
    const { defaults, projects } = (0,wire/* wire */.O)(wiring);
    (0,cycles/* refuseCycle */.R)(wiring, defaults, projects, dependencies);
    return !wiring.notes.some(({ id }) => finding/* FINDING_KINDS */.mH[id] === 'input');
}
function freeName({ stageNames }, { taken }, { defaults }) {
    const isFree = (name) => ![...taken].some((other) => other === name || other.startsWith(`${name}:`));
    const numbered = Array.from({ length: taken.size + 1 }, (_, i) => `${stageNames.at(-1) ?? ''}-${i + 2}`);
    const unmatched = stageNames.filter((name) => defaults.globsFor(name).length === 0);
    return [...unmatched, ...stageNames, ...numbered].find(isFree) ?? '';
}
/** Whether at least half of the instances of `targets` have such an edge. */
function mostWait(targets, inventory, test) {
    const instances = targets.flatMap((target) => inventory.targets.get(target) ?? []);
    const waiting = instances.filter(({ edges }) => edges.some(test));
    return waiting.length > 0 && waiting.length * 2 >= instances.length;
}
function usuallyAfter(target, earlier, inventory) {
    return mostWait([target], inventory, (edge) => edge.of === 'self' && edge.target === earlier);
}
/** The kind's own targets, and those of no kind that they usually wait for, such as `codegen`. */
function targetsOfKind(kind, inventory) {
    const count = (name) => inventory.targets.get(name)?.length ?? 0;
    const bindable = [...inventory.targets]
        .filter(([name]) => !(0,glob/* isGlob */.fg)(name) && !SERVES_OR_DEPLOYS.test(name))
        .filter(([, all]) => all.some(({ real }) => real) && !all.some(({ keepsRunning }) => keepsRunning))
        .map(([name]) => name)
        .sort();
    const followsChecks = (name) => mostWait([name], inventory, ({ of, target }) => of === 'self' && CHECKS.some(({ targets }) => targets.test(target)));
    const named = bindable.filter((name) => kind.targets.test(name));
    const own = named
        .filter((name) => kind !== BUILD || !followsChecks(name))
        .filter((name) => CONVENTIONAL.test(name) || count(name) > 1 || named.every((other) => count(other) < 5));
    const before = bindable.filter((name) => !KINDS.some(({ targets }) => targets.test(name)) &&
        own.some((target) => usuallyAfter(target, name, inventory)));
    return [...before, ...own];
}
/** Groups the targets so that each group usually waits for an earlier one. */
function levelsOf(targets, inventory) {
    const waits = (target) => targets.some((other) => other !== target && usuallyAfter(target, other, inventory));
    const first = targets.filter((target) => !waits(target));
    const later = targets.filter(waits);
    if (first.length === 0 || later.length === 0)
        return [[...targets]];
    return [first, ...levelsOf(later, inventory)];
}
/** The stages that most of a stage's targets already wait for, here or in their dependencies. */
function usualEdges(name, drafts, inventory) {
    const targets = drafts.find((draft) => draft.name === name)?.levels.flat() ?? [];
    return drafts.flatMap((other) => {
        const waits = (of) => mostWait(targets, inventory, (edge) => edge.of === of && other.levels.flat().includes(edge.target));
        return [
            ...(other.name !== name && waits('self') ? [other.name] : []),
            ...(waits('dependencies') ? [`^${other.name}`] : []),
        ];
    });
}

// EXTERNAL MODULE: ./src/plan/survey.ts
var survey = __webpack_require__(1093);
// EXTERNAL MODULE: ./src/plan/verdict.ts
var verdict = __webpack_require__(7282);
// EXTERNAL MODULE: ./src/report/json.ts
var json = __webpack_require__(2794);
// EXTERNAL MODULE: ./src/report/terminal.ts + 5 modules
var terminal = __webpack_require__(4725);
// EXTERNAL MODULE: ./src/run/open.ts
var run_open = __webpack_require__(7717);
// EXTERNAL MODULE: ./src/workspace/disk.ts
var disk = __webpack_require__(4016);
// EXTERNAL MODULE: ./src/workspace/folder.ts
var workspace_folder = __webpack_require__(9537);
// EXTERNAL MODULE: ./src/workspace/formatter.ts + 4 modules
var formatter = __webpack_require__(8067);
// EXTERNAL MODULE: ./src/workspace/nx-json.ts
var nx_json = __webpack_require__(7746);
// EXTERNAL MODULE: ./src/workspace/workspace.ts + 4 modules
var workspace_workspace = __webpack_require__(9256);
;// CONCATENATED MODULE: ./src/cli/workflow.ts
/** The action has no published home yet, so users put its repository's owner here. */
const ACTION = 'OWNER/nx-lifecycle-action@main';
const WORKFLOW_FILE = '.github/workflows/nx-lifecycle.yml';
/** The required check. `inputs` are those of the action that differ from their defaults. */
function workflowText(inputs) {
    const given = Object.entries(inputs).flatMap(([name, value]) => 
    // GitHub would evaluate `${{` even in a quoted string.
    value
        ? [`          ${name}: ${JSON.stringify(value).replaceAll('${{', () => "${{ '${{' }}")}`]
        : []);
    return `name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited]
  merge_group:

permissions:
  contents: read

jobs:
  lifecycle:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ${ACTION}
${given.length > 0 ? `        with:\n${given.join('\n')}\n` : ''}`;
}

;// CONCATENATED MODULE: ./src/cli/init.ts


















/** Writes a first lifecycle, and the workflow if asked to. It never touches a file that exists. */
function init(where, flags) {
    const { top, files, options } = (0,run_open/* openDisk */.U)(where);
    const folder = (0,survey/* locateWorkspace */.m)(files, options);
    const root = (0,external_node_path_.join)(top, folder.root);
    const found = (0,problem/* attempt */.CD)(() => (0,survey/* survey */.F)(folder, options));
    const obstacles = found.problems.filter(({ id }) => id !== 'no-lifecycle');
    if (obstacles.length > 0)
        throw new problem/* BadInput */.kp(obstacles);
    const existing = found.value?.lifecycle.source.document.path;
    if (existing !== undefined && !flags.workflow) {
        const message = 'The workspace already has this lifecycle, and `init` changes no file.';
        throw (0,problem/* badInput */.AN)('invalid-usage', existing, 1, message);
    }
    const named = options.configFile &&
        external_node_path_.posix.relative(`/${folder.root}`, `/${(0,workspace_folder/* joinPath */.uJ)(options.cwd ?? '', options.configFile)}`);
    const lifecycle = existing === undefined ? [lifecycleFile(folder, root, named ?? find_lifecycle/* LIFECYCLE_JSON */.qz)] : [];
    const workflow = flags.workflow ? [workflowFile(root, named)] : [];
    const kept = workflow.filter(({ path }) => (0,external_node_fs_.existsSync)((0,external_node_path_.join)(root, path)));
    const created = [...lifecycle, ...workflow.filter((file) => !kept.includes(file))];
    // Both are checked before either is written.
    for (const { path } of created)
        folder.realPath(nearestExisting(root, path));
    if (!flags['dry-run'])
        for (const file of created)
            create(root, file);
    if (flags.json)
        return (0,json/* printJson */.Q)({ createdFiles: created.map(({ path }) => path) });
    const verb = flags['dry-run'] ? 'Would write' : 'Wrote';
    return [
        ...lifecycle.flatMap(({ path, text }) => [`${verb} ${path}:`, '', ...text.split(/\r?\n/)]),
        ...workflow.map(({ path }) => kept.length > 0 ? `Left ${path} as it is.` : `${verb} ${path}.`),
        ...(workflow.length > 0 ? [''] : []),
        ...nextSteps(flags),
        '',
    ]
        .map(terminal/* inert */.tJ)
        .join('\n');
}
function nextSteps(flags) {
    const mend = (0,terminal/* mendCommandOf */.b)(verdict/* EMPTY_PLAN */.S0, { cwd: flags.cwd, configFile: flags['config-file'] });
    return [
        'Next steps:',
        `  1. Edit the lifecycle: add hooks, and bind more targets. \`${mend} explain\` shows the order.`,
        `  2. Run \`${mend} --verify\` to write the wiring and have Nx confirm it, and commit the result.`,
        flags.workflow
            ? `  3. In the workflow, put the action's repository in place of \`${ACTION}\`. Make its job a required check.`
            : `  3. Run \`${mend} init --workflow\` for a GitHub check that catches drift.`,
    ];
}
function lifecycleFile(folder, root, path) {
    const workspace = (0,workspace_workspace/* readWorkspace */.iF)(folder);
    (0,nx_json/* refuseInferredWiring */.YN)(workspace.nxJson);
    const lifecycle = proposeLifecycle(workspace);
    const $schema = installedSchema((0,external_node_path_.dirname)((0,external_node_path_.join)(root, path)));
    const format = (0,formatter/* formatReader */.h)(folder)(path);
    const indent = format.useTabs ? '\t' : ' '.repeat(format.tabWidth);
    const lineEnd = format.endOfLine === 'crlf' ? '\r\n' : '\n';
    const outline = { ...($schema && { $schema }), stages: {}, bindings: {} };
    const text = `${JSON.stringify(outline, null, indent)}\n`.replaceAll('\n', lineEnd);
    const document = (0,jsonc_document/* parseDocument */.Tp)(path, Buffer.from(text));
    return { path, text: (0,splice/* rewrite */.v)(document, { ...outline, ...lifecycle }, format).text };
}
/** The package may be installed under either name, and above the workspace. */
function installedSchema(from) {
    for (let at = from; at !== (0,external_node_path_.dirname)(at); at = (0,external_node_path_.dirname)(at)) {
        const schema = ['nx-lifecycle-action', 'nx-lifecycle']
            .map((name) => (0,external_node_path_.join)(at, 'node_modules', name, 'dist', 'lifecycle.schema.json'))
            .find((path) => (0,external_node_fs_.existsSync)(path));
        if (schema !== undefined)
            return `./${slashed((0,external_node_path_.relative)(from, schema))}`.replace('./../', '../');
    }
    return undefined;
}
function workflowFile(root, configFile) {
    const top = (0,disk/* repositoryTop */.Ky)(root);
    const repository = (0,external_node_fs_.existsSync)((0,external_node_path_.join)(top, '.git')) ? top : root;
    return {
        path: slashed((0,external_node_path_.relative)(root, (0,external_node_path_.resolve)(repository, WORKFLOW_FILE))),
        text: workflowText({
            'working-directory': (0,disk/* pathWithin */.RY)(repository, root),
            'config-file': configFile,
        }),
    };
}
function slashed(path) {
    return path.split(external_node_path_.sep).join('/');
}
/** The part of a new file's path that is there already, and so could be a symlink. */
function nearestExisting(root, path) {
    return (0,external_node_fs_.existsSync)((0,external_node_path_.join)(root, path)) ? path : nearestExisting(root, (0,workspace_folder/* joinPath */.uJ)(path, '..'));
}
function create(root, { path, text }) {
    try {
        (0,external_node_fs_.mkdirSync)((0,external_node_path_.dirname)((0,external_node_path_.join)(root, path)), { recursive: true });
        (0,external_node_fs_.writeFileSync)((0,external_node_path_.join)(root, path), text, { flag: 'wx' });
    }
    catch (error) {
        throw (0,problem/* badInput */.AN)('unwritable-file', path, 1, `It can't be written: ${(0,disk/* reasonOf */.A3)(error)}.`);
    }
}


/***/ })

};
;