"use strict";
exports.id = 734;
exports.ids = [734];
exports.modules = {

/***/ 9734:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  requireNx: () => (/* binding */ requireNx),
  verifyPlan: () => (/* binding */ verifyPlan)
});

// EXTERNAL MODULE: ./src/jsonc/document.ts + 1 modules
var jsonc_document = __webpack_require__(3504);
// EXTERNAL MODULE: ./src/jsonc/problem.ts
var problem = __webpack_require__(9860);
// EXTERNAL MODULE: ./src/plan/finding.ts
var finding = __webpack_require__(8866);
// EXTERNAL MODULE: ./src/plan/verdict.ts
var verdict = __webpack_require__(7282);
// EXTERNAL MODULE: ./src/plan/wiring.ts
var wiring = __webpack_require__(745);
// EXTERNAL MODULE: ./src/workspace/disk.ts
var disk = __webpack_require__(4016);
// EXTERNAL MODULE: ./src/workspace/folder.ts
var workspace_folder = __webpack_require__(9537);
// EXTERNAL MODULE: ./src/workspace/nx-json.ts
var nx_json = __webpack_require__(7746);
// EXTERNAL MODULE: external "node:child_process"
var external_node_child_process_ = __webpack_require__(1421);
// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(3024);
// EXTERNAL MODULE: external "node:os"
var external_node_os_ = __webpack_require__(8161);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(6760);
;// CONCATENATED MODULE: ./src/nx/ask-nx.ts




/** The action's inputs, its token among them, and the files through which a step talks. */
const RUNNER_ONLY = /^(INPUT_|ACTIONS_|GITHUB_(OUTPUT|STATE|ENV|PATH|STEP_SUMMARY)$)/;
/** Runs the workspace's Nx, and so its plugins, in a process of its own. */
function askNx(root, targets) {
    const scratch = (0,external_node_fs_.mkdtempSync)((0,external_node_path_.join)((0,external_node_os_.tmpdir)(), 'nx-lifecycle-'));
    const file = (0,external_node_path_.join)(scratch, 'graph.json');
    try {
        (0,external_node_fs_.writeFileSync)(file, JSON.stringify(targets));
        const inherited = Object.entries(process.env).filter(([name]) => !RUNNER_ONLY.test(name));
        const child = (0,external_node_child_process_.spawnSync)(process.execPath, [(0,external_node_path_.join)(__dirname, '..', 'graph', 'index.js'), file], {
            cwd: root,
            stdio: 'ignore',
            env: {
                ...Object.fromEntries(inherited),
                NX_DAEMON: 'false',
                NX_NO_CLOUD: 'true',
                NX_WORKSPACE_ROOT_PATH: root,
                // A graph of today's files, and nothing left behind in the checkout.
                NX_WORKSPACE_DATA_DIRECTORY: (0,external_node_path_.join)(scratch, 'data'),
                NX_CACHE_DIRECTORY: (0,external_node_path_.join)(scratch, 'cache'),
            },
        });
        const result = JSON.parse((0,external_node_fs_.readFileSync)(file, 'utf8'));
        const ending = child.error?.message ?? child.signal ?? `exit code ${child.status ?? 0}`;
        return Array.isArray(result) ? { error: `it ended early, with ${ending}.` } : result;
    }
    finally {
        (0,external_node_fs_.rmSync)(scratch, { recursive: true, force: true });
    }
}

// EXTERNAL MODULE: external "node:module"
var external_node_module_ = __webpack_require__(8995);
;// CONCATENATED MODULE: ./src/nx/load-nx.ts


/** `@nx/devkit` re-exports the second, which is all there is where only `nx` is installed. */
const DEVKITS = ['@nx/devkit', 'nx/src/devkit-exports'];
/** The workspace's own Nx, which is in `.nx/installation` where it has no `package.json`. */
function findNx(root) {
    for (const folder of [(0,external_node_path_.join)(root, '.nx', 'installation'), root]) {
        const from = (0,external_node_module_.createRequire)((0,external_node_path_.join)(folder, 'nx.json'));
        const devkit = DEVKITS.find((name) => resolves(from, name));
        if (devkit !== undefined && resolves(from, 'nx/package.json'))
            return { require: from, devkit };
    }
    return undefined;
}
function resolves(from, name) {
    try {
        from.resolve(name);
        return true;
    }
    catch {
        return false;
    }
}

// EXTERNAL MODULE: ./src/lifecycle/chain.ts
var lifecycle_chain = __webpack_require__(529);
// EXTERNAL MODULE: ./src/lifecycle/cycle.ts
var lifecycle_cycle = __webpack_require__(2058);
// EXTERNAL MODULE: ./src/lifecycle/names.ts
var names = __webpack_require__(3648);
// EXTERNAL MODULE: ./src/plan/note.ts
var note = __webpack_require__(4087);
// EXTERNAL MODULE: ./src/workspace/edge.ts
var workspace_edge = __webpack_require__(5376);
// EXTERNAL MODULE: ./src/workspace/layer.ts
var workspace_layer = __webpack_require__(8680);
;// CONCATENATED MODULE: ./src/nx/order.ts






/** Where Nx's own task graph departs from the chain, in one project. */
function findFaults(graph, project, chain) {
    const targets = new Map(project.targets.map((target) => [target.name, target]));
    const missing = chain.map(({ name }) => name).filter((name) => !targets.has(name));
    if (missing.length > 0) {
        const predicate = `is known only to a plugin, so it has no stubs (${(0,names/* listNames */.Z)(missing, 3)}) and Nx runs its targets in no order. Give it a project.json with its \`name\` and write the wiring again, or add it to \`exclude\`.`;
        return [{ id: 'unwired-project', project, predicate }];
    }
    const faults = [];
    const check = (name, link, local, others) => {
        const target = targets.get(name);
        if (target === undefined)
            return;
        const written = target.dependsOn.map(workspace_edge/* describeEdge */.Tp);
        const lacking = [
            ...local.filter((other) => targets.has(other) && !reaches(graph, target, targets.get(other))),
            ...others.filter((other) => !written.includes(other)),
        ];
        if (lacking.length > 0) {
            const id = link ? 'unwired-target' : 'lost-edge';
            faults.push({ id, project, target: name, predicate: explain(graph, target, link, lacking) });
        }
        const hidden = hiddenEdges(target, [...local, ...others]);
        if (hidden !== undefined) {
            faults.push({ id: 'hidden-inferred-edges', project, target: name, predicate: hidden });
        }
    };
    for (const link of chain) {
        const before = link.previous === undefined ? [] : [link.previous];
        const bound = link.bound.map(({ target }) => target);
        const stages = link.dependsOn.filter(lifecycle_chain/* staysInProject */.XG).flatMap((entry) => (0,lifecycle_chain/* targetOf */.$r)(entry) ?? []);
        const others = link.dependsOn.filter((entry) => !(0,lifecycle_chain/* staysInProject */.XG)(entry)).map(workspace_edge/* describeEdge */.Tp);
        check(link.name, link, [...stages, ...before, ...bound], others);
        for (const name of bound)
            check(name, undefined, before, []);
    }
    return faults;
}
function reaches({ tasks }, from, to) {
    const seen = new Set(tasks[from.task ?? -1]?.waitsFor);
    if (seen.has(to?.task ?? -1))
        return true;
    for (const task of seen)
        for (const next of tasks[task]?.waitsFor ?? [])
            seen.add(next);
    return seen.has(to?.task ?? -1);
}
function explain(graph, target, link, lacking) {
    const { name, executor = '', dependsOn } = target;
    const cause = graph.defaultKeys.includes(executor)
        ? `the default \`${executor}\` switches off the one named \`${name}\``
        : `a plugin infers it with the executor \`${executor}\`, and Nx does not give it the edges of the default named \`${name}\``;
    const list = JSON.stringify([...dependsOn, ...lacking]);
    const remedy = link && link.kind !== 'stage'
        ? "Give the hook another name, or rename the target in the plugin's options"
        : `Add \`${JSON.stringify(name)}: { "dependsOn": ${list} }\` to the project's targets`;
    return `does not wait for ${(0,names/* listNames */.Z)(lacking)}: ${cause}. ${remedy}.`;
}
/** A list with edges of the user's in it would hide the inferred ones without us too. */
function hiddenEdges({ dependsOn, inferred }, ours) {
    const written = dependsOn.map(workspace_edge/* describeEdge */.Tp);
    const hidden = inferred.filter((edge) => edge !== workspace_layer/* SPREAD */.Mo && !written.includes((0,workspace_edge/* describeEdge */.Tp)(edge)));
    if (hidden.length === 0 || !written.every((edge) => ours.includes(edge)))
        return undefined;
    return `no longer waits for ${(0,note/* listEdges */.ZG)(hidden)}, which a plugin infers, since the \`dependsOn\` in nx.json replaces that. Copy the edges into it, or into the stage's \`dependsOn\`.`;
}
function findTaskCycle(graph) {
    const cycle = (0,lifecycle_cycle/* findCycle */.u)(graph.tasks.keys(), (task) => graph.tasks[task]?.waitsFor ?? []) ?? [];
    const inCycle = new Set(cycle);
    const project = graph.projects.find(({ targets }) => targets.some(({ task }) => inCycle.has(task ?? -1))) ??
        graph.projects[0];
    if (cycle.length === 0 || project === undefined)
        return [];
    const names = cycle.map((task) => graph.tasks[task]?.name ?? '');
    const predicate = `meets a cycle of tasks, which Nx refuses to run: ${(0,lifecycle_cycle/* printCycle */.o)(names)}. Remove one of the dependencies or edges in it, or add one of its projects to \`exclude\`.`;
    return [{ id: 'task-cycle', project, predicate }];
}

;// CONCATENATED MODULE: ./src/nx/verify.ts











const MAX_ERROR_LENGTH = 600;
function withRemark(plan, id, message) {
    return (0,verdict/* withFindings */.$c)(plan, [(0,verdict/* findingOf */.hD)({ id, file: nx_json/* NX_JSON */.Ai, line: 1, message })]);
}
/** `plan`, or an error where the workspace at `root` has no Nx to ask. */
function requireNx(plan, root) {
    if (plan.status === 'error' || findNx(root))
        return plan;
    const message = "Nx is not installed in this workspace, and `verify` needs it. Install the workspace's dependencies first.";
    return withRemark(plan, 'verify-failed', message);
}
/** Adds what the workspace's own Nx says of the order. `written`: the changes are on the disk. */
function verifyPlan(unchecked, root, written = false) {
    const plan = requireNx(unchecked, root);
    if (plan.status === 'error')
        return plan;
    if (plan.status === 'drift' && !written) {
        return withRemark(plan, 'not-verified', 'Nx is asked only once the files are in sync.');
    }
    const { chain } = plan;
    const names = chain.flatMap(({ name, bound }) => [name, ...bound.map(({ target }) => target)]);
    const graph = askNx(root, names);
    if ('error' in graph) {
        const lines = graph.error.split('\n').filter((line) => !/^\s*(at |$)/.test(line));
        const cause = [...new Set(lines.map((line) => line.trim()))].join(' ');
        const message = `Nx could not make its project graph: ${cause.slice(0, MAX_ERROR_LENGTH)}`;
        return withRemark(plan, 'verify-failed', message);
    }
    const isExcluded = (0,wiring/* exclusion */.Ls)(plan.exclude);
    const faults = [
        ...graph.projects.flatMap((project) => isExcluded(project) ? [] : findFaults(graph, project, chain)),
        ...findTaskCycle(graph),
    ];
    const folder = new workspace_folder/* Folder */.vd((0,disk/* diskFiles */.Ts)(root), '');
    const seen = { ...plan, findings: plan.findings.filter(({ id }) => id !== 'unseen-plugins') };
    return (0,verdict/* withFindings */.$c)(seen, faults.map((fault) => placeFault(folder, fault)));
}
function placeFault(folder, { id, project, target, predicate }) {
    const read = (name) => (0,problem/* attempt */.CD)(() => folder.document((0,workspace_folder/* childPath */.cm)(project.root, name))).value;
    const inProject = id !== 'unwired-project' && id !== 'hidden-inferred-edges';
    const manifest = inProject ? (read('project.json') ?? read('package.json')) : undefined;
    const document = manifest ?? folder.document(nx_json/* NX_JSON */.Ai);
    const at = manifest
        ? [...(manifest.path.endsWith('package.json') ? ['nx'] : []), 'targets', target ?? '']
        : target === undefined
            ? ['plugins']
            : ['targetDefaults', target];
    const message = `\`${project.name}${target === undefined ? '' : `:${target}`}\` ${predicate}`;
    return {
        id,
        severity: (0,finding/* severityOf */.xJ)(id),
        file: document?.path ?? nx_json/* NX_JSON */.Ai,
        line: document ? (0,jsonc_document/* lineOf */.cA)(document, at) : 1,
        project: project.name,
        target,
        message,
        cause: `${target === undefined ? 'Each of these projects' : `\`${target}\``} ${predicate}`,
    };
}


/***/ })

};
;