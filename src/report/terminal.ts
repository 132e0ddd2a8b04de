import { type Severity, leftAfterFix } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { isOrderBroken } from '../plan/verdict';
import { escapeForLog } from './escape';
import { type FindingGroup, groupFindings } from './groups';
import { formatPatch } from './patch';

const MAX_PLACES = 20;

/** What a run did about drift. */
export type RunMode = 'checked' | 'previewed' | 'written' | 'undone';

export interface TerminalOptions {
  readonly colour: boolean;
  readonly mode: RunMode;
  readonly showDiff: boolean;
  readonly fixCommand: string;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
const SEVERITY_STYLES: Record<Severity, keyof typeof STYLES> = {
  error: 'red',
  warning: 'yellow',
  notice: 'cyan',
  hint: 'green',
};

type Paint = (style: keyof typeof STYLES, text: string) => string;

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

export function formatTerminal(plan: Plan, options: TerminalOptions): string {
  const paint = painter(options.colour);
  // Drift that was just written is no news.
  const findings = options.mode === 'written' ? leftAfterFix(plan.findings) : plan.findings;
  const sections = [
    formatFindings(findings, options.colour),
    options.showDiff && plan.changes.length > 0 ? formatDiff(plan, paint) : '',
    formatVerdict(plan, options, paint),
  ];
  return `${sections.filter((section) => section !== '').join('\n\n')}\n`;
}

export function formatFindings(findings: Plan['findings'], colour: boolean): string {
  return groupFindings(findings)
    .map((group) => formatGroup(group, painter(colour)))
    .join('\n\n');
}

function formatGroup({ id, severity, message, places }: FindingGroup, paint: Paint): string {
  const label = `${paint(SEVERITY_STYLES[severity], severity)} ${paint('dim', `[${id}]`)}`;
  const lines = places.map(({ file, line, project }) => {
    const whose = places.length > 1 && project !== undefined ? ` ${escapeForLog(project)}` : '';
    return paint('cyan', escapeForLog(`${file}:${line}`)) + whose;
  });
  if (severity === 'notice') return `${label} ${lines.join(', ')} ${escapeForLog(message)}`;
  const files = new Set(places.map(({ file }) => file)).size;
  const count = files > 1 ? ` (${files} files)` : '';
  return [`${label} ${escapeForLog(message)}${count}`, ...shortList(lines)].join('\n');
}

function shortList(lines: readonly string[]): string[] {
  const more = lines.length > MAX_PLACES ? [`… and ${lines.length - MAX_PLACES} more`] : [];
  return [...lines.slice(0, MAX_PLACES), ...more].map((line) => `  ${line}`);
}

function formatDiff({ changes }: Plan, paint: Paint): string {
  const lines = formatPatch(changes, '').trimEnd().split(/\r?\n/).map(escapeForLog);
  return lines
    .map((line) => {
      if (/^(diff|\+\+\+|---) /.test(line)) return paint('bold', line);
      if (line.startsWith('@@')) return paint('cyan', line);
      if (line.startsWith('+')) return paint('green', line);
      return line.startsWith('-') ? paint('red', line) : line;
    })
    .join('\n');
}

function formatVerdict(plan: Plan, { mode, fixCommand }: TerminalOptions, paint: Paint): string {
  const { status, changes, configFile = 'the lifecycle' } = plan;
  if (status === 'error') {
    const state = mode === 'written' ? 'The files are in sync' : 'Nothing was written';
    return paint('red', `${state}. Fix the above and run again.`);
  }
  if (status === 'in-sync')
    return paint('green', `The wiring is in sync with ${escapeForLog(configFile)}.`);
  if (mode === 'undone') {
    return paint('red', 'With this wiring Nx would lose the above, so every file was put back.');
  }
  const order = isOrderBroken(plan)
    ? [paint('red', 'The order does not hold in Nx. See the remedies above.')]
    : [];
  if (changes.length === 0) return order.join('');

  const files = plural(changes.length, 'file');
  if (mode === 'written') {
    const names = shortList(changes.map(({ path }) => escapeForLog(path)));
    return [paint('green', `Wrote the wiring to ${files}:`), ...names, ...order].join('\n');
  }
  const drift = `The dependsOn wiring in ${files} has drifted from ${escapeForLog(configFile)}.`;
  return [
    paint(mode === 'checked' ? 'red' : 'yellow', drift),
    `Run ${paint('bold', `\`${escapeForLog(fixCommand)}\``)} and commit the result.`,
    ...order,
  ].join('\n');
}
