import fc from 'fast-check';
import { parse, type ParseError } from 'jsonc-parser';
import { suggestionsFor } from '../../src/github/suggestions/suggestions';
import { planWorkspace } from '../../src/plan/plan-workspace';
import { diskFiles } from '../../src/files/disk';
import { Origin } from '../support/github/origin';
import { lifecycle, NEW_HOOK, wired } from '../support/github/pull-requests';
import { applySuggestions, whyMisplaced } from '../support/github/suggestions';
import { scratch } from '../support/scratch';

const HOOKS = ['build:_', 'build:pre', 'build:run', 'build'];

const target = fc.record(
  {
    command: fc.constantFrom('run', 'echo ```'),
    dependsOn: fc.shuffledSubarray(['lint', '^tsc', 'build:_', 'build:run'], { maxLength: 3 }),
    cache: fc.boolean(),
  },
  { requiredKeys: ['command'] },
);

const targets = fc.record(
  {
    codegen: target,
    tsc: target,
    ...Object.fromEntries(HOOKS.map((hook) => [hook, fc.constant({})])),
    lint: fc.constant({ command: 'lint' }),
  },
  { requiredKeys: [] },
);

const STYLES: Record<string, (text: string) => string> = {
  plain: (text) => `${text}\n`,
  tabs: (text) => `${text.replaceAll('  ', '\t')}\n`,
  'short lists': (text) => `${text.replace(/\[[^\]]*\]/g, (list) => list.replace(/\s+/g, ''))}\n`,
  'one line': (text) => `${text.replace(/\n\s*/g, ' ')}\n`,
  'trailing commas': (text) => `${text.replace(/(?<=[^,{[])\n/g, ',\n')}\n`,
  comments: (text) => `${text.replace(/(,|"|\[)\n/g, '$1 // ```\n')}\n`,
  'blank lines': (text) => `${text.replace(/,\n/g, ',\n\n')}\n`,
  'no final newline': (text) => text,
  'a byte-order mark': (text) => `\uFEFF${text}\n`,
  CRLF: (text) => `${text}\n`.replaceAll('\n', '\r\n'),
};

/** A project in the base, if it is there, and the targets that the pull request gives it. */
const edit = fc.record({
  style: fc.constantFrom(...Object.keys(STYLES)),
  base: fc.option(targets),
  changed: targets,
});

const pullRequest = fc.record({
  edits: fc.array(edit, { minLength: 4, maxLength: 8 }),
  config: fc.constantFrom(
    lifecycle(),
    NEW_HOOK['lifecycle.json'],
    lifecycle(['run'], { codegen: 'build:run' }),
    lifecycle(['run', 'pre']),
  ),
  wiring: fc.constantFrom('chain', 'direct'),
});

function manifest(name: string, style: string, targets: object) {
  return STYLES[style]!(JSON.stringify({ name, targets }, null, 2));
}

function isValid(text: string) {
  const errors: ParseError[] = [];
  parse(text.replace(/^\uFEFF/, ''), errors, { allowTrailingComma: true });
  return errors.length === 0;
}

test('on random pull requests every suggestion is accepted, and together they give the plan', () => {
  const workspace = wired();
  const seen = { suggested: 0, leftOver: 0, ranges: 0 };

  const property = fc.property(pullRequest, ({ edits, config, wiring }) => {
    const before = { ...workspace };
    const after: typeof before = { 'lifecycle.json': { ...config, wiring } };
    edits.forEach(({ style, base, changed }, i) => {
      const path = `libs/p${i}/project.json`;
      if (base) before[path] = manifest(`p${i}`, style, base);
      after[path] = manifest(`p${i}`, style, { ...base, ...changed });
    });
    const origin = new Origin(before);
    origin.push('feature', after);
    const patches = origin.patches();
    const plan = planWorkspace(diskFiles(scratch({ ...before, ...after })), {});
    const suggestions = suggestionsFor(plan, patches);

    for (const { path, before: text, after: planned } of plan.changes) {
      const drafts = suggestions
        .filter((suggestion) => suggestion.path === path)
        .map(({ body, firstLine, lastLine }) => ({
          ...{ path, body, line: lastLine, side: 'RIGHT' },
          ...(firstLine !== lastLine && { start_line: firstLine, start_side: 'RIGHT' }),
        }));
      seen[drafts.length > 0 ? 'suggested' : 'leftOver']++;
      if (drafts.length === 0) continue;
      const patch = patches.get(path)!;
      for (const draft of drafts) {
        if (draft.start_line) seen.ranges++;
        expect(whyMisplaced(draft, patch)).toBeUndefined();
        expect(isValid(applySuggestions(text, patch, [draft]))).toBe(true);
      }
      expect(applySuggestions(text, patch, drafts)).toBe(planned);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 60 });

  // The property would also hold if nothing were ever suggested.
  expect(seen.suggested).toBeGreaterThan(100);
  expect(seen.leftOver).toBeGreaterThan(20);
  expect(seen.ranges).toBeGreaterThan(5);
});
