import type { Explanation, Step } from '../explain/explain';
import { escapeForLog } from './escape';

type Row = readonly [step: string, edge: string, source: string];

export function formatExplanation(explanation: Explanation, fixCommand: string): string {
  const { project, excluded, steps, unseen } = explanation;
  const rows = steps.flatMap((step, index): Row[] => [
    ...(step.stage === steps[index - 1]?.stage ? [] : heading(step.stage)),
    ...rowsOf(step, excluded),
  ]);
  const width = (column: 0 | 1): number =>
    rows.reduce((most, row) => Math.max(most, row[1] === '' ? 0 : row[column].length), 0);
  const [first, second] = [width(0), width(1)];
  const drifted = steps.some(({ reasons }) =>
    reasons.some(({ source, inferred }) => !source && !inferred),
  );

  return [
    `What runs${project === undefined ? '' : ` for ${project}`}, from first to last. A * marks real work.`,
    ...rows.map(([step, edge, source]) =>
      `${step.padEnd(first)}  ${edge.padEnd(second)}  ${source}`.trimEnd(),
    ),
    ...(unseen.length > 0 ? ['', `Only where a plugin infers it: ${unseen.join(', ')}.`] : []),
    ...(excluded ? ['', 'The lifecycle excludes this project, so it gets no wiring.'] : []),
    ...(drifted && !excluded ? ['', `The files lack edges. Run \`${fixCommand}\`.`] : []),
    '',
  ]
    .map(escapeForLog)
    .join('\n');
}

function heading(stage: string): Row[] {
  return [
    ['', '', ''],
    [`stage ${stage}`, '', ''],
  ];
}

function rowsOf({ name, real, reasons }: Step, excluded: boolean): Row[] {
  const label = `  ${real ? '*' : ' '} ${name}`;
  if (reasons.length === 0) return [[label, 'waits for nothing', '']];
  return reasons.map(({ waitsFor, source, inferred }, index) => [
    index === 0 ? label : '',
    `after ${waitsFor}`,
    source
      ? `${source.file}:${source.line}`
      : inferred
        ? 'inferred'
        : excluded
          ? 'not wired'
          : 'missing',
  ]);
}
