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
  | 'inferred-wiring'
  | 'verify-failed'
  | 'invalid-usage'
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

/** Holds bad input back, so that one run can go on and report all of it. */
export function catchBadInput<T>(read: () => T): { value?: T; problems: readonly Problem[] } {
  try {
    return { value: read(), problems: [] };
  } catch (error) {
    if (error instanceof BadInput) return { problems: error.problems };
    throw error;
  }
}

/** Maps every item even when some are bad, and then throws for all of those. */
export function mapAll<T, R>(items: readonly T[], read: (item: T) => R): R[] {
  const results: R[] = [];
  // A spent budget throws the same error for every item that is left.
  const failures = new Set<BadInput>();
  for (const item of items) {
    try {
      results.push(read(item));
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      failures.add(error);
    }
  }
  if (failures.size > 0) throw new BadInput([...failures].flatMap(({ problems }) => problems));
  return results;
}
