import { readJson, writeTree } from './scratch';

const LIST = '(`[^`]+`(?:(?:, | and )`[^`]+`)*)';
const EDIT = new RegExp(`(Set|Add) ${LIST} to ${LIST} in ${LIST}`, 'g');

const namesIn = (list: string) => [...list.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

/** Makes the edits that an `unhashed-step` spells out, as its reader would. */
export function followRemedy(folder: string, message: string) {
  for (const [, verb, first, second, files] of message.matchAll(EDIT)) {
    const [paths, texts] = (verb === 'Set' ? [first, second] : [second, first]).map(namesIn);
    const values = texts.map((text) => JSON.parse(text));
    for (const file of namesIn(files)) {
      const json = readJson(folder, file);
      for (const path of paths) {
        const keys = [...path.matchAll(/\["([^"]+)"\]|[\w-]+/g)].map(([all, key]) => key ?? all);
        const last = keys.pop() ?? '';
        const parent = keys.reduce((object, key) => (object[key] ??= {}), json);
        parent[last] = verb === 'Set' ? values[0] : [...parent[last], ...values];
      }
      writeTree(folder, { [file]: json });
    }
  }
}
