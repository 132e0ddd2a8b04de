import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Spread into a tree, and name `PLUGIN` in `plugins`, to have each `infer.json` inferred. */
export const PLUGIN = './tools/infer.cjs';
export const PLUGIN_FILES = {
  [PLUGIN]: readFileSync(join(__dirname, 'infer-plugin.cjs')),
  'tsconfig.json': {},
};
