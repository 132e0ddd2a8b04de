// Plays each page from top to bottom with the real bundles, in a copy of examples/.
// "Samples in the manual" in docs/architecture.md lists the words that a fence can carry.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse, type ParseError } from 'jsonc-parser';
import { readArguments } from '../../src/cli/arguments';
import { cli } from '../support/cli';
import { openPullRequest } from '../support/github/pull-requests';
import { runAction } from '../support/github/runner';
import { readJson, readText, REPOSITORY, scratch, snapshot, writeTree } from '../support/scratch';
import { PAGES, type Sample, samplesIn, textOf } from './pages';

const EXAMPLE = Object.fromEntries(
  Object.entries(snapshot(join(REPOSITORY, 'examples')))
    .filter(([path]) => !path.startsWith('workflows/'))
    .map(([path, text]) => [path, text.replaceAll('\r\n', '\n')]),
);

/** A whole object, or some of its members. */
function valueOf(text: string) {
  const errors: ParseError[] = [];
  const isWhole = /^(\s*\/\/.*\n)*\s*\{/.test(text);
  const value = parse(isWhole ? text : `{${text}}`, errors, { allowTrailingComma: true });
  expect(errors).toEqual([]);
  return value;
}

/** Lists of names stay on one line, as under Prettier, so that line numbers are a reader's. */
function print(value: object) {
  const text = JSON.stringify(value, null, 2);
  return `${text.replace(/\[[^[\]{}]*\]/g, (list) => list.replace(/\n */g, '').replaceAll('","', '", "'))}\n`;
}

/** A line with only `…` stands for any number of lines. */
function expectText(actual: string, sample: string) {
  const escaped = sample.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = new RegExp(`^${escaped.replace(/\n*^…$\n*/gm, '[^]*')}$`);
  if (!pattern.test(actual.trim())) expect(actual.trim()).toBe(sample.trim());
}

class Reader {
  private folder = scratch(EXAMPLE);
  /** The base of the pull request that the edits since `start` make. */
  private base = EXAMPLE;

  async follow(sample: Sample) {
    const { language, words, text } = sample;
    if (words.start) this.start(words.start);
    if ('written' in words) this.write();

    if (words.file) this.edit(() => writeTree(this.folder, { [words.file!]: text }));
    else if (words.set) this.edit(() => this.set(words.set!, valueOf(text)));
    else if (words.is) expect(this.objectAt(words.is).object).toEqual(valueOf(text));
    else if (words.has) this.expectMembers(words.has, valueOf(text));
    else if (words.prints) expect(JSON.parse(this.run(words.prints, ','))).toEqual(valueOf(text));
    else if (words.bot) expectText(await this.bot(words.bot), text);
    else if (language === 'console') this.expectSession(text);
    else if (language === 'sh') text.match(/.+/g)!.forEach(expectCommand);
    else if (!isCheckedElsewhere(sample)) throw new Error('This sample has no check.');
  }

  private start(state: string) {
    expect(['wired', 'unwired']).toContain(state);
    this.folder = scratch(EXAMPLE);
    if (state === 'unwired') {
      rmSync(join(this.folder, 'lifecycle.json'));
      const targetDefaults = { build: { dependsOn: ['^build'] } };
      writeTree(this.folder, { 'nx.json': print({ targetDefaults }) });
    }
    this.base = snapshot(this.folder);
  }

  private write() {
    const { code, output } = cli(this.folder);
    expect({ code, output }).toMatchObject({ code: 0 });
  }

  /** An edit may cause drift, but the product has to accept it as input. */
  private edit(change: () => void) {
    change();
    const { code, output } = cli(this.folder, ['--check']);
    if (code === 2) expect(output).toContain('[no-lifecycle]');
  }

  /** `place` is a file, or an object in it: `nx.json#targetDefaults`. */
  private objectAt(place: string) {
    const [file, path] = place.split('#') as [string, string?];
    const root = valueOf(readText(this.folder, file));
    const keys = path?.split('.') ?? [];
    return { file, root, object: keys.reduce((parent, key) => (parent[key] ??= {}), root) };
  }

  private set(place: string, members: object) {
    const { file, root, object } = this.objectAt(place);
    Object.assign(object, members);
    writeTree(this.folder, { [file]: print(root) });
  }

  private expectMembers(place: string, members: object) {
    const { object } = this.objectAt(place);
    expect(Object.fromEntries(Object.keys(members).map((key) => [key, object[key]]))).toEqual(
      members,
    );
  }

  private run(args: string, separator = ' ') {
    return cli(this.folder, args.split(separator).filter(Boolean)).output;
  }

  private expectSession(text: string) {
    const [before, ...calls] = text.split(/^\$ /m);
    expect(before).toBe('');
    for (const call of calls) {
      const [, args, output] = /^npx nx-lifecycle(.*)\n([^]*)/.exec(call)!;
      expectText(this.run(args!), output!);
    }
  }

  /** What the action leaves on the pull request, without its hidden markers. */
  private async bot(part: string) {
    const github = openPullRequest(snapshot(this.folder), this.base);
    const label = 'fix-lifecycle';
    const inputs = { suggest: true, 'fix-label': label };
    const run = await runAction(github, inputs, part === 'commit' ? { label } : {});
    expect(run.warnings).toBe('');
    const posted: Record<string, () => string> = {
      suggestion: () => github.suggestions()[0]!.body,
      comment: () => github.comments[0]!.body,
      commit: () => github.origin.git('show', '--stat', '--format=%s', github.origin.head),
    };
    return posted[part]!().replace(/<!--.*?-->/g, '');
  }
}

/** `npm run test:install` runs the lines that install. The others must name what exists. */
function expectCommand(line: string) {
  const command = line.replace(/ +#.*/, '');
  const calls = [...command.matchAll(/npx (?:--no-install )?nx-lifecycle([^)]*)/g)];
  const script = /^npm (?:ci && npm )?(?:run ([\w:]+)|(test))/.exec(command);
  const file = /^(?:node |npx jest |(?=\.ci))(\S+)/.exec(command);
  if (calls.length > 0) for (const [, args] of calls) readArguments(args!.match(/\S+/g) ?? []);
  else if (script) {
    expect(readJson(REPOSITORY, 'package.json').scripts).toHaveProperty([script[1] ?? script[2]]);
  } else if (file) expect(existsSync(join(REPOSITORY, file[1]!))).toBe(true);
  else expect(command).toMatch(/^(npm|yarn) config set |github:OWNER\/nx-lifecycle-action$/);
}

function isCheckedElsewhere({ page, heading, language, text }: Sample) {
  // test/action/workflows.test.ts gives workflows and steps to GitHub's parser.
  if (language === 'yaml') return /^jobs:/m.test(text) || text.startsWith('- uses:');
  // A drawing is no sample.
  if (language === 'mermaid') return page === 'docs/architecture.md';
  const recipes = textOf('test/real-nx/recipes.test.ts');
  return page === 'docs/recipes.md' && language === 'json' && recipes.includes(`'${heading}'`);
}

async function play(samples: Sample[]) {
  const reader = new Reader();
  const failures: string[] = [];
  for (const sample of samples) {
    await reader.follow(sample).catch(({ message }) => {
      failures.push(`${sample.page}:${sample.line}\n${message}`);
    });
  }
  if (failures.length > 0) throw new Error(failures.join('\n\n'));
}

test.each(PAGES.filter((page) => samplesIn(page).length > 0))(
  'the samples of %s are what the product takes and gives',
  (page) => play(samplesIn(page)),
);

test.each([
  ['JSON with no check', 'json', '{}', /no check/],
  ['output with no check', 'text', 'In sync.', /no check/],
  ['wrong output', 'console', '$ npx nx-lifecycle targets test\nbuild', /build/],
  ['a wrong value', 'json has=nx.json', '"defaultBase": "trunk"', /trunk/],
  ['an unknown key', 'json set=lifecycle.json', '"stage": {}', /Unknown key/],
  ['an unknown flag', 'sh', 'npx nx-lifecycle --fix', /Unknown flag/],
])('a page fails with %s', async (_, info, text, problem) => {
  const page = `\`\`\`${info}\n${text}\n\`\`\`\n`;
  await expect(play(samplesIn('new.md', page))).rejects.toThrow(problem);
});
