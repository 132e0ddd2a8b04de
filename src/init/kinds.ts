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
      /^(test|jest|vitest|mocha|test[-:](unit|lib|int|integration)|(unit|int|integration)[-:]tests?)$/,
  },
  { name: 'e2e', targets: /^(e2e|test[-:]e2e|e2e[-:]tests?)$/ },
];

export const KIND_NAMES = KINDS.map(({ name }) => name);

export function kindOf(target: string): string | undefined {
  return KINDS.find(({ targets }) => targets.test(target))?.name;
}

/** Other names of work that ends by itself and changes nothing outside the workspace. */
export const CHECKS_OR_PACKS = /(^|[^a-z])(test|check|typecheck|lint|package|pack)([^a-z]|$)/;

/** Names of what never ends, changes the world, or rewrites the sources. */
export const NEVER_BOUND =
  /(^|[^a-z])(serve|server|start|dev|watch|preview|storybook|registry|deploy|publish|release|push|upload|docker|migrate|fix)([^a-z]|$)/i;

/** A command that watches or serves, whatever its target is called. */
export const KEEPS_RUNNING = /--watch(All)?(?![\w=-]| false)|\bdev-server\b/;

/** A command that starts tasks. `nx exec` only wraps the script's own work. */
export const CALLS_NX = /(^|[\s"'&;|(])(nx(?= (?!exec\b))|lerna run\b)/;
