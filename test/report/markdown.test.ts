import type { Finding } from '../../src/plan/finding';
import type { Plan } from '../../src/plan/plan';
import { EMPTY_PLAN } from '../../src/plan/verdict';
import { diffSection } from '../../src/report/markdown';
import { formatSummary } from '../../src/report/markdown-summary';
import { code, fenced, prose } from '../../src/report/markdown-text';

const COMMAND = { line: 'fix', shell: 'sh' } as const;

function change(path: string, line = 'new') {
  return { path, before: 'old\n', after: `${line}\n`, splices: [] };
}

function finding(file: string, cause: string): Finding {
  return { id: 'missing-stub', severity: 'error', file, line: 3, message: cause, cause };
}

function drift(findings: Finding[], changes: Plan['changes']) {
  return { ...EMPTY_PLAN, status: 'drift' as const, root: 'web', findings, changes };
}

test('a plain message keeps its names as code', () => {
  const message = '`@shop/ui:tsc` sets its own `dependsOn`, so it would start before `build:pre`.';
  expect(prose(message)).toBe(message);
});

test.each([
  '@everyone',
  '#1',
  'GH-1',
  'http://example.invalid',
  'www.example.invalid',
  '[a](b)',
  '<img src=x>',
  '&commat;a',
  '_a_',
])('a name that breaks out of its backticks with %s makes the whole message code', (text) => {
  const message = `\`a\` ${text} \`b\` is unwired.`;
  expect(prose(message)).toBe(`\`\` ${message} \`\``);
});

test('a message with an unpaired backtick is code', () => {
  expect(prose('`a`b` is unwired.')).toBe('`` `a`b` is unwired. ``');
});

test('code stays on one line, and a fence outlasts the backticks in it', () => {
  expect(code('a\r\n\u202e')).toBe('`a\\u000d\\u000a\\u202e`');
  expect(fenced('diff', ' ````\n')).toBe('`````diff\n ````\n`````');
});

test('a diff leaves out a file that is too large, names it, and shows the rest', () => {
  const section = diffSection([change('large', 'x'.repeat(2000)), change('small')], 'web', 1000);
  expect(section).toContain('+++ b/web/small');
  expect(section).toMatch(/Left out: 1 file\.\n\n- `web\/large`$/);
});

test('findings of one cause are one entry, with a count and their files', () => {
  const findings = ['a', 'b'].map((file) => finding(file, 'No stub.'));
  expect(formatSummary(drift(findings, [change('a')]), COMMAND, [])).toContain(
    '- **error** `missing-stub`, in 2 places: No stub.\n  - `web/a:3`\n  - `web/b:3`',
  );
});

test('the summary of 5,000 files stays under 1 MiB, counted in bytes', () => {
  const paths = Array.from({ length: 5000 }, (_, i) => `${'店'.repeat(60)}/${i}.json`);
  const findings = paths.map((path) => finding(path, path));
  const changes = paths.map((path) => change(path));
  const summary = formatSummary(drift(findings, changes), COMMAND, []);
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
  expect(summary).toMatch(/Left out: \d+ files/);
});
