// What a target's name or command says about the work that it does.

/** A kind of work, as people name it. */
export interface Kind {
  readonly name: string;
  /** The usual names of its targets. Variants such as `build:watch` or `lint:fix` are left out. */
  readonly targets: RegExp;
}

export const BUILD = 'build';

const KINDS: readonly Kind[] = [
  { name: BUILD, targets: /^(build|compile|bundle|tsc)$/ },
  { name: 'typecheck', targets: /^(type[-:]?check|check[-:]types|test:types)$/ },
  { name: 'lint', targets: /^((test:)?(es|style|ox)?lint|(es|ox)lint:lint)$/ },
  { name: 'format-check', targets: /^(format|prettier)[-:]check$/ },
  {
    name: 'test',
    targets:
      /^(test|unit|jest|vitest|mocha|test[-:](unit|lib|int|integration)|(unit|int|integration|component)[-:]tests?)$/,
  },
  { name: 'e2e', targets: /^(e2e|test[-:]e2e|e2e[-:]tests?)$/ },
];

/** Nx's plugins put their tool before a name that is taken, as in `vite:build`. Teams do so with `ci`. */
const PREFIX = /^(ci|jest|next|nuxt|remix|rollup|rsbuild|rspack|tsc|vite|vitest|webpack)[-:]/;

export const KIND_NAMES = KINDS.map(({ name }) => name);

export function kindOf(target: string): string | undefined {
  const name = target.replace(PREFIX, '');
  return KINDS.find(({ targets }) => targets.test(name))?.name;
}

/** Matches a name that has one of the words, as `db:seed` and `seedDb` have `seed`. */
function hasWord(words: string): (target: string) => boolean {
  const pattern = new RegExp(`(^|[^a-z])(${words})([^a-z]|$)`);
  return (target) => pattern.test(target.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase());
}

/** Work that ends by itself and changes nothing outside the workspace. */
export const checksOrPacks = hasWord('test|check|typecheck|lint|package|pack');

/** Work that never ends, changes the world, or rewrites the sources. */
export const hasSideEffects = hasWord(
  'serve|server|start|dev|watch|preview|storybook|registry|deploy|publish|release|push|upload|docker|migrate|fix',
);

/** Work that most likely reads source code, though it is of no kind above. */
export const readsSources = hasWord(
  'build|compile|bundle|tsc|types|typecheck|check|lint|test|e2e|package|pack|serve|dev|storybook',
);

/** Work that sets a project up. It may be a generator itself, or have to run before one. */
export const prepares = hasWord(
  [
    '[a-z]*gen|generated?|openapi|swagger|graphql|prisma|proto|protoc|schemas?|specs?|templates?|i18n',
    'clean|cleanup|clear|reset|install|restore|prepare|pre|prebuild|pretest|setup|init|configure',
    'sync|download|fetch|env|version|db|seed|format',
  ].join('|'),
);

/** A command that watches or serves, whatever its target is called. */
export const KEEPS_RUNNING = /--watch(All)?(?![\w=-]| false)|\bdev-server\b/;

/** A command that starts tasks. `nx exec` only wraps the script's own work. */
export const CALLS_NX = /(^|[\s"'&;|(])(nx(?= (?!exec\b))|lerna run\b)/;
