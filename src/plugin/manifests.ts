// The JSON files of the package. `scripts/bundle.mjs` writes them under `dist`.
import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import { lifecycleSchema } from '../lifecycle/schema';

const lifecycle = toJsonSchema(lifecycleSchema);
const { wiring, stages, bindings, exclude, nxVersion, check, dryRun } = lifecycle.properties ?? {};
const { ignoreWarnings, failOnWarnings } = lifecycle.properties ?? {};

/** Nx checks options only by their top level's type. The planner checks the rest, with lines. */
function shallow(schema: JsonSchema | boolean | undefined): JsonSchema {
  const { type, description } = typeof schema === 'object' ? schema : ({} as JsonSchema);
  return { type, description };
}

const executorSchema = {
  $schema: 'https://json-schema.org/schema',
  version: 2,
  cli: 'nx',
  title: 'Lifecycle',
  description: 'Writes or checks the dependsOn wiring that a lifecycle means.',
  type: 'object',
  properties: {
    wiring: shallow(wiring),
    stages: shallow(stages),
    bindings: shallow(bindings),
    exclude,
    ignoreWarnings,
    failOnWarnings,
    nxVersion: { ...shallow(nxVersion), type: 'string' },
    configFile: {
      type: 'string',
      description: 'The lifecycle, relative to cwd. Not used where stages are given here.',
      'x-completion-type': 'file',
    },
    cwd: {
      type: 'string',
      description: 'The folder of the config file, relative to the workspace root.',
      'x-completion-type': 'directory',
    },
    check,
    dryRun,
    verify: {
      type: 'boolean',
      description: 'Ask Nx whether the order holds. With false, never ask Nx.',
    },
  },
};

const description = 'Keeps the dependsOn wiring in sync with the lifecycle.';

export const MANIFESTS: Readonly<Record<string, object>> = {
  'lifecycle.schema.json': { ...lifecycle, title: 'Nx lifecycle' },
  'nx/executor.schema.json': executorSchema,
  'nx/sync.schema.json': {
    $schema: executorSchema.$schema,
    title: 'Sync',
    description,
    type: 'object',
    properties: {},
  },
  'nx/executors.json': {
    executors: {
      lifecycle: {
        implementation: './index.js#lifecycleExecutor',
        schema: './executor.schema.json',
        description: executorSchema.description,
      },
    },
  },
  'nx/generators.json': {
    generators: {
      sync: { factory: './index.js#syncGenerator', schema: './sync.schema.json', description },
    },
  },
};
