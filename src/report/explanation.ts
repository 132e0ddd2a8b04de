import type { Explanation, Reason, Step } from '../explain/explain';
import { listNames } from '../lifecycle/names';
import { bindingsOf } from '../lifecycle/stage';
import { escapeForLog } from './escape';

type Row = readonly [step: string, edge: string, source: string];

const MOST_OTHER_EDGES = 5;

export function formatExplanation(explanation: Explanation, fixCommand: string): string {
  const { project, steps } = explanation;
  const rows = steps.flatMap((step, index): Row[] => [
    ...(step.stage === steps[index - 1]?.stage ? [] : heading(step.stage)),
    ...rowsOf(step, explanation),
  ]);
  const width = (column: 0 | 1): number =>
    rows.reduce((most, row) => Math.max(most, row[1] === '' ? 0 : row[column].length), 0);
  const [first, second] = [width(0), width(1)];

  return [
    `What runs${project === undefined ? '' : ` for ${project}`}, from first to last. A * marks real work.`,
    ...rows.map(([step, edge, source]) =>
      `${step.padEnd(first)}  ${edge.padEnd(second)}  ${source}`.trimEnd(),
    ),
    ...notesOn(explanation, fixCommand).flatMap((note) => ['', note]),
    '',
  ]
    .map(escapeForLog)
    .join('\n');
}

function notesOn(explanation: Explanation, fixCommand: string): string[] {
  const { project, excluded, steps, unseen, stages } = explanation;
  const empty = stages.filter((stage) => project === undefined && bindingsOf(stage).length === 0);
  const leftAlone = steps.flatMap((step) => (step.excluded ? step.name : []));
  const hasDrift = steps.some((step) => !step.excluded && step.reasons.some(isMissing));
  const takesDefault =
    'A target with no `dependsOn` of its own still takes the default in nx.json, with the edges that the wiring adds there.';
  return [
    empty.length > 0 && `Nothing is bound to ${listNames(empty.map(({ name }) => name))} yet.`,
    unseen.length > 0 && `Only where a plugin infers it: ${unseen.join(', ')}.`,
    excluded
      ? `The lifecycle excludes this project, so its files are neither checked nor edited. ${takesDefault}`
      : leftAlone.length > 0 &&
        `The bindings exclude this project for ${listNames(leftAlone)}, so that is neither checked nor edited here. ${takesDefault}`,
    hasDrift && `The files lack edges. Run \`${fixCommand}\`.`,
  ].filter((note) => typeof note === 'string');
}

function isMissing({ source, inferred }: Reason): boolean {
  return !source && !inferred;
}

function heading(stage: string): Row[] {
  return [
    ['', '', ''],
    [`stage ${stage}`, '', ''],
  ];
}

function rowsOf(step: Step, { mayLackInferred }: Explanation): Row[] {
  const { name, real, reasons, excluded, otherEdges = [] } = step;
  const sourceOf = ({ source, inferred }: Reason): string => {
    if (source) return `${source.file}:${source.line}`;
    return inferred ? 'inferred' : excluded ? 'not wired' : 'missing';
  };
  const more = otherEdges.length - MOST_OTHER_EDGES;
  const edges: [string, string][] = [
    ...reasons.map((reason): [string, string] => [`after ${reason.waitsFor}`, sourceOf(reason)]),
    ...otherEdges.slice(0, MOST_OTHER_EDGES).map((edge): [string, string] => {
      const [first, ...rest] = edge.projects;
      const where = `in ${first ?? ''}${rest.length > 0 ? ` and ${rest.length} more` : ''}`;
      return [`after ${edge.waitsFor}`, `${sourceOf(edge)}, outside the lifecycle, ${where}`];
    }),
  ];
  if (more > 0) edges.push(['and more', 'name a project to see its edges']);
  if (edges.length === 0)
    edges.push(['waits for nothing', mayLackInferred ? 'unless a plugin infers an edge' : '']);
  return edges.map(([edge, source], index) => [
    index === 0 ? `  ${real ? '*' : ' '} ${name}` : '',
    edge,
    source,
  ]);
}
