"use strict";
exports.id = 126;
exports.ids = [126];
exports.modules = {

/***/ 8126:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

// ESM COMPAT FLAG
__webpack_require__.r(__webpack_exports__);

// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  explain: () => (/* binding */ explain)
});

// EXTERNAL MODULE: ./src/lifecycle/names.ts
var names = __webpack_require__(3648);
// EXTERNAL MODULE: ./src/jsonc/document.ts + 1 modules
var jsonc_document = __webpack_require__(3504);
// EXTERNAL MODULE: ./src/jsonc/problem.ts
var problem = __webpack_require__(9860);
// EXTERNAL MODULE: ./src/lifecycle/chain.ts
var lifecycle_chain = __webpack_require__(529);
// EXTERNAL MODULE: ./src/workspace/edge.ts
var edge = __webpack_require__(5376);
// EXTERNAL MODULE: ./src/workspace/layer.ts
var workspace_layer = __webpack_require__(8680);
// EXTERNAL MODULE: ./src/workspace/project.ts
var workspace_project = __webpack_require__(9344);
// EXTERNAL MODULE: ./src/workspace/target.ts + 1 modules
var workspace_target = __webpack_require__(5812);
// EXTERNAL MODULE: ./src/workspace/workspace.ts + 4 modules
var workspace_workspace = __webpack_require__(9256);
// EXTERNAL MODULE: ./src/plan/wiring.ts
var plan_wiring = __webpack_require__(745);
;// CONCATENATED MODULE: ./src/plan/explain.ts









/** What runs for `project`, by today's files; without one, by the lifecycle alone. */
function explainOrder(survey, project, stage) {
    const { lifecycle, workspace } = survey;
    if (lifecycle.problems.length > 0)
        throw new problem/* BadInput */.kp(lifecycle.problems);
    const wiring = (0,plan_wiring/* prepareWiring */.ar)(lifecycle, workspace);
    const has = (name) => project === undefined || (0,workspace_project/* declares */.iv)(project, name);
    const links = linksInOrder(lifecycle.chain, stage);
    const chain = links.map((link) => ({
        ...link,
        bound: link.bound.filter(({ target }) => has(target)),
    }));
    const documents = new Map((0,workspace_workspace/* documentsOf */.uo)(workspace).map((document) => [document.path, document]));
    const steps = chain.flatMap((link) => [...link.bound.map(({ target }) => target), link.name].map((name) => {
        const role = name === link.name ? link.kind : 'bound';
        const needs = (wiring.duties.get(name)?.needs ?? []).filter((need) => {
            const { target } = wiring.edges.read(need);
            return wiring.duties.get(target)?.role !== 'bound' || has(target);
        });
        const why = project
            ? fromFiles(wiring, documents, project, name, needs)
            : { real: role === 'bound', reasons: fromLifecycle(wiring, link, name, needs) };
        return { name, stage: link.stage, role, ...why };
    }));
    const absent = links
        .flatMap(({ bound }) => bound.map(({ target }) => target))
        .filter((t) => !has(t));
    return {
        project: project?.name,
        excluded: project !== undefined && wiring.isExcluded(project),
        steps,
        unseen: wiring.hasPlugins ? absent : [],
        chain,
    };
}
/** The links of `stage` and the stages that it runs after, or of all, earliest first. */
function linksInOrder(chain, stage) {
    const order = (0,lifecycle_chain/* chainOrder */.qF)(chain);
    const stageOf = new Map(chain.map((link) => [link.name, link.stage]));
    for (const link of chain)
        for (const { target } of link.bound)
            stageOf.set(target, link.stage);
    const seen = new Set();
    const visit = (name) => {
        if (seen.has(name))
            return [];
        seen.add(name);
        const links = chain.filter((link) => link.stage === name);
        const earlier = (order.get(links[0]?.name ?? '') ?? []).flatMap((t) => stageOf.get(t) ?? []);
        return [...earlier.flatMap(visit), ...links];
    };
    return (stage === undefined ? [...stageOf.values()] : [stage]).flatMap(visit);
}
function sourceOf(document, at) {
    return document && { file: document.path, line: (0,jsonc_document/* lineOf */.cA)(document, at) };
}
function fromLifecycle(wiring, link, name, needs) {
    const { document, at } = wiring.lifecycle.source;
    return needs.map(edge/* describeEdge */.Tp).map((waitsFor, index) => {
        const binding = link.bound.find(({ target }) => target === name || target === waitsFor);
        const own = link.kind === 'start' ? [...link.at, 'dependsOn', index] : link.at;
        const path = binding ? ['bindings', binding.target] : own;
        return { waitsFor, source: sourceOf(document, [...at, ...path]) };
    });
}
function fromFiles({ workspace, nx, edges, duties }, documents, project, name, needs) {
    const target = (0,workspace_target/* resolveTarget */.u)(project, name, workspace.defaults, nx);
    const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
    // Nx drops the edge to a bound target that the project lacks.
    const list = (target?.dependsOn ?? []).filter((entry) => {
        const local = edges.local(entry) ?? '';
        return entry !== workspace_layer/* SPREAD */.Mo && (duties.get(local)?.role !== 'bound' || (0,workspace_project/* declares */.iv)(project, local));
    });
    const present = list.map((entry) => {
        const layer = layers.findLast(({ config }) => (0,workspace_layer/* listOf */.c3)(config)?.includes(entry));
        const at = [...(layer?.at ?? []), 'dependsOn', (0,workspace_layer/* listOf */.c3)(layer?.config)?.indexOf(entry) ?? 0];
        return {
            waitsFor: (0,edge/* describeEdge */.Tp)(entry),
            source: sourceOf(documents.get(layer?.file ?? ''), at),
        };
    });
    const lacking = needs.filter((need) => !edges.covers(list, need));
    return {
        real: target?.real ?? false,
        reasons: [...present, ...lacking.map((need) => ({ waitsFor: (0,edge/* describeEdge */.Tp)(need) }))],
    };
}

// EXTERNAL MODULE: ./src/plan/survey.ts
var survey = __webpack_require__(1093);
// EXTERNAL MODULE: ./src/report/terminal.ts + 5 modules
var terminal = __webpack_require__(4725);
;// CONCATENATED MODULE: ./src/report/explanation.ts

function formatExplanation(explanation) {
    const { project, excluded, steps, unseen } = explanation;
    const rows = steps.flatMap((step, index) => [
        ...(step.stage === steps[index - 1]?.stage ? [] : heading(step.stage)),
        ...rowsOf(step, excluded),
    ]);
    const width = (column) => rows.reduce((most, row) => Math.max(most, row[1] === '' ? 0 : row[column].length), 0);
    const [first, second] = [width(0), width(1)];
    const drifted = steps.some(({ reasons }) => reasons.some(({ source }) => source === undefined));
    return [
        `What runs${project === undefined ? '' : ` for ${project}`}, from first to last. A * marks real work.`,
        ...rows.map(([step, edge, source]) => `${step.padEnd(first)}  ${edge.padEnd(second)}  ${source}`.trimEnd()),
        ...(unseen.length > 0 ? ['', `Only where a plugin infers it: ${unseen.join(', ')}.`] : []),
        ...(excluded ? ['', 'The lifecycle excludes this project, so it gets no wiring.'] : []),
        ...(drifted && !excluded ? ['', `The files lack edges. Run \`${terminal/* MEND_COMMAND */.rM}\`.`] : []),
        '',
    ]
        .map(terminal/* inert */.tJ)
        .join('\n');
}
function heading(stage) {
    return [
        ['', '', ''],
        [`stage ${stage}`, '', ''],
    ];
}
function rowsOf({ name, real, reasons }, excluded) {
    const label = `  ${real ? '*' : ' '} ${name}`;
    if (reasons.length === 0)
        return [[label, 'waits for nothing', '']];
    return reasons.map(({ waitsFor, source }, index) => [
        index === 0 ? label : '',
        `after ${waitsFor}`,
        source ? `${source.file}:${source.line}` : excluded ? 'not wired' : 'missing',
    ]);
}

// EXTERNAL MODULE: ./src/report/json.ts
var json = __webpack_require__(2794);
// EXTERNAL MODULE: ./src/plan/note.ts
var note = __webpack_require__(4087);
;// CONCATENATED MODULE: ./src/report/mermaid.ts

/** Entities keep a name from being read as Mermaid, Markdown or HTML. */
function label(name) {
    return name.replace(/[^\p{L}\p{N} :./^-]/gu, (char) => `#${char.codePointAt(0) ?? 0};`);
}
/** A flowchart of the stages, their hooks and the targets bound to them. Arrows follow time. */
function drawLifecycle(chain) {
    const stages = [...new Set(chain.map(({ stage }) => stage))];
    const stageId = (stage) => `s${stages.indexOf(stage)}`;
    const lines = ['flowchart TD'];
    for (const stage of stages) {
        lines.push(`  subgraph ${stageId(stage)}["${label(stage)}"]`);
        const links = chain.filter((link) => link.stage === stage);
        // The stage's own link holds something only where there are no hooks.
        const steps = links.length > 2 ? links.slice(1, -1) : links.slice(1);
        const stepId = (index) => `${stageId(stage)}h${index}`;
        for (const [index, { name, bound }] of steps.entries()) {
            const targets = bound.map(({ target }) => label(target)).join(', ');
            lines.push(`    ${stepId(index)}["${label(name)}${targets && `<br/>runs ${targets}`}"]`);
            if (index > 0)
                lines.push(`    ${stepId(index - 1)} --> ${stepId(index)}`);
        }
        lines.push('  end');
    }
    let outside = 0;
    for (const { stage, dependsOn } of chain) {
        for (const name of dependsOn.map(note/* describeEdge */.Tp)) {
            if (stages.includes(name))
                lines.push(`  ${stageId(name)} --> ${stageId(stage)}`);
            else
                lines.push(`  o${outside++}(["${label(name)}"]) -.-> ${stageId(stage)}`);
        }
    }
    return lines.join('\n');
}

// EXTERNAL MODULE: ./src/run/open.ts
var run_open = __webpack_require__(7717);
// EXTERNAL MODULE: ./src/cli/arguments.ts
var cli_arguments = __webpack_require__(1506);
;// CONCATENATED MODULE: ./src/cli/explain.ts








const FORMATS = ['text', 'mermaid'];
function explain(where, operands, flags) {
    const [projectName, stage] = operands;
    const { format = 'text' } = flags;
    refuseUnknown('format', format, FORMATS);
    const { files, options } = (0,run_open/* openDisk */.U)(where);
    const surveyed = (0,survey/* survey */.F)((0,survey/* locateWorkspace */.m)(files, options), options);
    const { projects } = surveyed.workspace;
    refuseUnknown('project', projectName, projects.map(({ name }) => name));
    if (surveyed.lifecycle.problems.length === 0) {
        refuseUnknown('stage', stage, surveyed.lifecycle.chain.map((link) => link.stage));
    }
    const project = projects.find(({ name }) => name === projectName);
    const explanation = explainOrder(surveyed, project, stage);
    const { chain, ...facts } = explanation;
    if (flags.json)
        return (0,json/* printJson */.Q)(facts);
    return format === 'mermaid' ? `${drawLifecycle(chain)}\n` : formatExplanation(explanation);
}
function refuseUnknown(what, name, known) {
    if (name === undefined || known.includes(name))
        return;
    throw new cli_arguments/* UsageError */.eb(`There is no ${what} \`${name}\`.${(0,names/* suggestNearest */.n)(name, known)}`);
}


/***/ })

};
;