import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { readText, REPOSITORY } from '../support/scratch';
import { parserProblems, workflowProblems } from '../support/workflows';

function filesIn(folder: string, pattern: RegExp) {
  const names = existsSync(join(REPOSITORY, folder)) ? readdirSync(join(REPOSITORY, folder)) : [];
  return names
    .filter((name) => pattern.test(name))
    .map((name) => ({
      name: join(folder, name),
      content: readText(REPOSITORY, join(folder, name)),
    }));
}

/** A page's workflows. A fence with steps alone is put in a job, so that it is checked too. */
function workflowsIn(page: { name: string; content: string }) {
  const fences = [...page.content.matchAll(/^```ya?ml\n([^]*?)^```/gm)];
  return fences.flatMap(([, content = ''], i) => {
    const name = `${page.name}-${i + 1}.yml`;
    if (/^jobs:/m.test(content)) return { name, content };
    if (!/^- (uses|run|id|name):/.test(content)) return [];
    const steps = content.replace(/^/gm, '      ');
    return { name, content: `on: push\njobs:\n  job:\n    runs-on: linux\n    steps:\n${steps}` };
  });
}

const examples = filesIn('examples/workflows', /\.ya?ml$/);

test("GitHub's parser takes action.yml", () => {
  const content = readText(REPOSITORY, 'action.yml');
  expect(parserProblems([{ name: 'action.yml', content }])).toEqual([]);
});

test("GitHub's parser takes every workflow in the project, and the action has their inputs", () => {
  const pages = [...filesIn('.', /^README\.md$/), ...filesIn('docs', /\.md$/)];
  const shown = pages.flatMap(workflowsIn);
  const own = filesIn('.github/workflows', /\.ya?ml$/);
  expect(examples).toHaveLength(4);
  expect(shown).not.toEqual([]);
  expect(workflowProblems([...examples, ...shown, ...own])).toEqual([]);
});

test("the workflows use releases of GitHub's actions that run on node24", () => {
  const pages = [...filesIn('.', /^README\.md$/), ...filesIn('docs', /\.md$/), ...examples];
  const used = pages.flatMap(
    ({ content }) => content.match(/actions\/(checkout|create-github-app-token)@\w+/g) ?? [],
  );
  expect(new Set(used)).toEqual(
    new Set(['actions/checkout@v7', 'actions/create-github-app-token@v3']),
  );
});

test.each([
  ['a misspelt key', 'runs-on:', 'run-on:', /Unexpected value 'run-on'/],
  ['a misspelt input', 'suggest:', 'sugest:', /no input sugest/],
])('the checker finds %s', (_, right, wrong, problem) => {
  const content = readText(REPOSITORY, 'examples/workflows/suggest.yml').replace(right, wrong);
  expect(workflowProblems([{ name: 'broken.yml', content }]).join('\n')).toMatch(problem);
});

test('the example that sets a status gives it the name of its own job', () => {
  const { jobs } = parse(readText(REPOSITORY, 'examples/workflows/fix.yml'));
  expect(Object.keys(jobs)).toEqual([jobs.lifecycle.steps.at(-1).with['status-name']]);
});
