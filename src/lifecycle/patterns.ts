/** The rest of a name, at any depth. In Nx's globs `*` alone stops at a slash. */
const ANY_DEPTH = '{,/**}';

/** The fixed start of a binding such as `e2e-ci--*`, or `undefined` where it is an exact name. */
export function prefixOf(binding: string): string | undefined {
  return binding.length > 1 && binding.endsWith('*') ? binding.slice(0, -1) : undefined;
}

/**
 * What Nx has to be given for a binding, as a default's key and as an edge. A pattern becomes a glob
 * that leaves out the `others` that it covers: exact bindings, longer patterns and generated targets.
 */
export function nxNameOf(binding: string, others: readonly string[]): string {
  const prefix = prefixOf(binding);
  if (prefix === undefined) return binding;
  const covered = others.filter((other) => other !== binding && other.startsWith(prefix));
  return prefix + anythingBut(covered.map((other) => other.slice(prefix.length)).sort());
}

/** The prefix that `nxNameOf` made a glob of, or `undefined` for any other name. */
export function prefixOfGlob(name: string): string | undefined {
  return name.includes(ANY_DEPTH) ? name.slice(0, name.search(/[*{]|!\(/)) : undefined;
}

/** `!(a|b)` can't hold a slash, so a name with one is left out a folder at a time. */
function anythingBut(names: readonly string[]): string {
  if (names.length === 0) return `*${ANY_DEPTH}`;
  const headOf = (name: string): string => name.split('/', 1).join('');
  const others = `!(${[...new Set(names.map(headOf))].join('|')})${ANY_DEPTH}`;
  const folders = new Set(names.filter((name) => name.includes('/')).map(headOf));
  const within = [...folders].flatMap((folder) => {
    const rests = names.flatMap((name) =>
      name.startsWith(`${folder}/`) ? name.slice(folder.length + 1) : [],
    );
    return [...(names.includes(folder) ? [] : [folder]), `${folder}/${anythingBut(rests)}`];
  });
  return within.length === 0 ? others : `{${[others, ...within].join()}}`;
}
