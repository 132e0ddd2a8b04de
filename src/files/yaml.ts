import type * as Yaml from 'yaml';
import { badInput } from '../errors/bad-input';
import type { Json } from '../jsonc/value';
import type { Folder } from './folder';

export function readYaml(folder: Folder, path: string): Json | undefined {
  const text = folder.text(path);
  if (text === undefined) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs never load it
  const yaml = require('yaml') as typeof Yaml;
  try {
    return yaml.parse(text, { logLevel: 'error', merge: true, uniqueKeys: false }) as Json;
  } catch (error) {
    const { linePos, message } = error as Yaml.YAMLError;
    const cause = message.replace(/( at line \d|\n).*/s, '');
    throw badInput('invalid-workspace', path, linePos?.[0].line ?? 1, `Invalid YAML: ${cause}.`);
  }
}
