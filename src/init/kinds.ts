/** A kind of work that gets a stage of its own. */
export interface Kind {
  /** Names for its stage, best first. The targets' own names are mostly taken. */
  readonly stageNames: readonly string[];
  /** The usual names of its targets. Variants such as `build:watch` or `lint:fix` are left out. */
  readonly targets: RegExp;
}

const BUILDS = /^(build|compile|bundle|tsc)$/;

export const BUILD: Kind = {
  stageNames: ['compile', 'assemble', 'make', 'build-stage'],
  targets: BUILDS,
};

export const CHECKS: readonly Kind[] = [
  {
    stageNames: ['check', 'analyze', 'inspect', 'check-stage'],
    targets:
      /^((test:)?(es|style|ox)?lint|(es|ox)lint:lint|type[-:]?check|check[-:]types|test:types|(format|prettier)[-:]check)$/,
  },
  {
    stageNames: ['verify', 'validate', 'test-stage'],
    targets:
      /^(test|jest|vitest|mocha|test[-:](unit|lib|int|integration)|(unit|int|integration)[-:]tests?)$/,
  },
];

export const KINDS: readonly Kind[] = [
  BUILD,
  ...CHECKS,
  // For workspaces whose `build` comes last, and waits for the checks.
  { stageNames: ['package', 'finish', 'package-stage'], targets: BUILDS },
  {
    stageNames: ['acceptance', 'end-to-end', 'e2e-stage'],
    targets: /^(e2e|test[-:]e2e|e2e[-:]tests?)$/,
  },
];

/** These are bound wherever they exist. Another name has to be more than one project's habit. */
export const CONVENTIONAL = /^(build|lint|typecheck|test|e2e)$/;

/** Names of what never ends, or changes the world. No order that we propose may start those. */
export const SERVES_OR_DEPLOYS =
  /(^|[^a-z])(serve|server|start|dev|watch|preview|storybook|registry|deploy|publish|release|push|upload|docker|migrate)([^a-z]|$)/i;

/** A command that watches or serves, whatever its target is called. */
export const KEEPS_RUNNING = /--watch(All)?(?![\w=-]| false)|\bdev-server\b/;

/** What Nx's own plugins infer when their options don't say otherwise. */
export const INFERRED_BY_DEFAULT: Readonly<Record<string, readonly string[]>> = {
  '@nx/cypress/plugin': ['e2e'],
  '@nx/eslint/plugin': ['lint'],
  '@nx/jest/plugin': ['test'],
  '@nx/js/typescript': ['typecheck'],
  '@nx/next/plugin': ['build'],
  '@nx/playwright/plugin': ['e2e'],
  '@nx/rollup/plugin': ['build'],
  '@nx/rspack/plugin': ['build'],
  '@nx/vite/plugin': ['build'],
  '@nx/vitest': ['test'],
  '@nx/webpack/plugin': ['build'],
};
