export type ProblemId =
  | 'invalid-json'
  | 'unreadable-file'
  | 'over-limit'
  | 'unsafe-path'
  | 'unwritable-file'
  | 'no-workspace'
  | 'invalid-workspace'
  | 'no-lifecycle'
  | 'ambiguous-lifecycle'
  | 'invalid-lifecycle'
  | 'cycle';

/** One thing that is wrong with the input, and where. */
export interface Problem {
  readonly id: ProblemId;
  /** From the workspace root, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** Thrown while reading. The planner turns it into findings, so no caller sees a stack trace. */
export class BadInput extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(({ file, line, message }) => `${file}:${line}: ${message}`).join('\n'));
    this.problems = problems;
  }
}

export function badInput(id: ProblemId, file: string, line: number, message: string): BadInput {
  return new BadInput([{ id, file, line, message }]);
}

/** Maps every item even when some are bad, so that one run reports them all. */
export function mapAll<T, R>(items: Iterable<T>, read: (item: T) => R): R[] {
  const results: R[] = [];
  const problems: Problem[] = [];
  for (const item of items) {
    try {
      results.push(read(item));
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      for (const problem of error.problems) problems.push(problem);
    }
  }
  if (problems.length > 0) throw new BadInput(problems);
  return results;
}
