import { listNames } from '../lifecycle/names';
import { type Severity, leftAfterFix } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { failedWarnings, isOrderBroken } from '../plan/verdict';
import { escapeForLog } from './escape';
import { type FindingGroup, groupFindings } from './groups';
import { formatPatch } from './patch';

const MAX_PLACES = 20;

export const VERIFIED = 'Nx has verified the order.';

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

/** A fix that rests on Nx's answer is made only by a run that is sure to ask. */
export function withVerifyFlag(command: string, plan: Plan): string {
  return plan.hasAnswer ? `${command} --verify` : command;
}

/** One sentence for each reason why the check fails that no write ends. */
export function whyStillFailing(plan: Plan): string[] {
  const warnings = failedWarnings(plan);
  const order = plan.refused
    ? 'The wiring has drifted, but with the fix Nx would lose an edge or meet a cycle. See the remedies above.'
    : 'The order does not hold in Nx. See the remedies above.';
  return [
    isOrderBroken(plan) && order,
    warnings.length > 0 &&
      `\`failOnWarnings\` fails the check on ${listNames(warnings)}. See the remedies above.`,
  ].filter((sentence) => sentence !== false);
}

function formatVerdict(plan: Plan, { mode, fixCommand }: TerminalOptions, paint: Paint): string {
  const { status, changes, verified } = plan;
  const lifecycle = escapeForLog(plan.configFile ?? 'the lifecycle');
  const files = plural(changes.length, 'file');
  const done =
    mode === 'written' && changes.length > 0
      ? [
          paint('green', `Wrote the wiring to ${files}:`),
          ...shortList(changes.map(({ path }) => escapeForLog(path))),
        ]
      : [];
  const untouched = mode === 'undone' ? 'Every file was put back.' : 'Nothing was written.';
  if (status === 'error') {
    const state = done.length > 0 ? '' : `${untouched} `;
    return [...done, paint('red', `${state}Fix the above and run again.`)].join('\n');
  }

  const failing = whyStillFailing(plan).map((sentence) => paint('red', sentence));
  if (plan.refused) return [...failing, ...(mode === 'checked' ? [] : [untouched])].join('\n');
  const passed = verified && !isOrderBroken(plan) ? [paint('green', VERIFIED)] : [];
  if (done.length > 0) return [...done, ...passed, ...failing].join('\n');
  if (changes.length === 0) {
    const inSync = paint('green', `The wiring is in sync with ${lifecycle}.`);
    return [...(isOrderBroken(plan) ? [] : [inSync]), ...passed, ...failing].join('\n');
  }
  const drift = `The dependsOn wiring in ${files} has drifted from ${lifecycle}.`;
  return [
    paint(mode === 'checked' ? 'red' : 'yellow', drift),
    `Run ${paint('bold', `\`${escapeForLog(fixCommand)}\``)} and commit the result.`,
    ...failing,
  ].join('\n');
}
