/**
 * The first cycle that `matters` among the nodes reached from `starts`. Each of its nodes waits for
 * the next, and the last for the first. It does not recurse, since chains can span every project.
 */
export function findCycle<T>(
  starts: Iterable<T>,
  waitsFor: (node: T) => readonly T[],
  matters: (node: T) => boolean = () => true,
): T[] | undefined {
  const FINISHED = -1;
  const depths = new Map<T, number>();
  const path: { node: T; edges: readonly T[]; next: number }[] = [];
  const enter = (node: T): void => {
    depths.set(node, path.length);
    path.push({ node, edges: waitsFor(node), next: 0 });
  };

  for (const start of starts) {
    if (!depths.has(start)) enter(start);
    for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
      const node = step.edges[step.next++];
      if (node === undefined) {
        depths.set(step.node, FINISHED);
        path.pop();
        continue;
      }
      const depth = depths.get(node);
      if (depth === undefined) enter(node);
      else if (depth !== FINISHED) {
        const cycle = path.slice(depth).map((entry) => entry.node);
        if (cycle.some(matters)) return cycle;
      }
    }
  }
  return undefined;
}

export function printCycle(names: readonly string[]): string {
  const shown = names.length > 40 ? [...names.slice(0, 40), '…'] : names;
  return `\`${[...shown, names[0]].join(' → ')}\``;
}
