import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 100;

/** A sentence that offers the choice nearest to `name`, with a space before it, if there is one. */
export function suggestNearest(
  name: string,
  choices: Iterable<string>,
  mostEdits = Infinity,
): string {
  const plain = (text: string): string => text.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  let best: { choice: string; edits: number } | undefined;
  for (const choice of choices) {
    const edits = distance(plain(name), plain(choice));
    if (best === undefined || edits < best.edits) best = { choice, edits };
  }
  return best && best.edits <= mostEdits ? ` Did you mean \`${best.choice}\`?` : '';
}

/** Names for a message: the first few, and a count of the rest. */
export function listNames(names: readonly string[], most = 20): string {
  const shown = names.slice(0, most).map((name) => `\`${name}\``);
  const last = names.length > most ? `${names.length - most} more` : shown.pop();
  return shown.length === 0 ? (last ?? '') : `${shown.join(', ')} and ${last ?? ''}`;
}
