import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText, REPOSITORY } from '../support/scratch';

export const MANUAL = readdirSync(join(REPOSITORY, 'docs')).map((name) => `docs/${name}`);
export const PAGES = ['README.md', ...MANUAL];

export interface Sample {
  page: string;
  line: number;
  /** The nearest `##` heading above it. */
  heading: string;
  language: string;
  /** The words after the language, such as `set=nx.json`. GitHub does not show them. */
  words: Record<string, string>;
  text: string;
}

export function textOf(page: string) {
  return readText(REPOSITORY, page).replaceAll('\r\n', '\n');
}

export function samplesIn(page: string, source = textOf(page)): Sample[] {
  const fences = source.matchAll(/^[ >]*(`{3,}|~{3,})(.*)\n([^]*?)^[ >]*\1$/gm);
  return [...fences].map(({ 2: info, 3: text, index }) => {
    const above = source.slice(0, index);
    const [language, ...words] = info!.split(' ');
    return {
      page,
      line: above.split('\n').length,
      heading: above.match(/(?<=^## ).*/gm)?.at(-1) ?? '',
      language: language!,
      words: Object.fromEntries(words.map((word) => [...word.split('='), ''])),
      text: text!,
    };
  });
}
