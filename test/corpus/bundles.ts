import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../support/scratch';

/** The bundles in one part of the corpus, whose folder `npm run corpus` passes on. */
export function bundles(part: 'original' | 'workspaces') {
  const folder = join(process.env.CORPUS ?? '', part);
  return readdirSync(folder).map((file) => ({
    name: file.replace('.json', ''),
    ...readJson(folder, file),
  }));
}
