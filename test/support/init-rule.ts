// Judges `init` by real Nx's task graphs alone, and shares no code with the product.
import type { NxGraph } from './real-nx';

const nameOf = (task: string) => task.slice(task.indexOf(' ') + 1);
const projectOf = (task: string) => task.slice(0, task.indexOf(' '));

export function reachedFrom({ tasks }: NxGraph, task: string) {
  const reached = new Set(tasks[task]);
  for (const next of reached) for (const further of tasks[next]) reached.add(further);
  return [...reached];
}

/** Each new kind of order, lost edge and new cycle. The chain's no-ops are no kind of task. */
export function orderFaults(before: NxGraph, after: NxGraph) {
  const known = Object.keys(before.tasks);
  const kindsIn = (graph: NxGraph) =>
    new Set(
      known.flatMap((task) =>
        reachedFrom(graph, task)
          .filter((other) => other in before.tasks)
          .map((other) => {
            const whose = projectOf(other) === projectOf(task) ? '' : '^';
            return `${nameOf(task)} after ${whose}${nameOf(other)}`;
          }),
      ),
    );
  const had = kindsIn(before);
  const isOnCycle = (graph: NxGraph, task: string) => reachedFrom(graph, task).includes(task);
  return [
    ...[...kindsIn(after)].filter((kind) => !had.has(kind)).map((kind) => `new: ${kind}`),
    ...known.flatMap((task) =>
      before.tasks[task]
        .filter((other) => !after.tasks[task]?.includes(other))
        .map((other) => `lost: ${task} after ${other}`),
    ),
    ...known
      .filter((task) => isOnCycle(after, task) && !isOnCycle(before, task))
      .map((task) => `cycle: ${task}`),
  ];
}
