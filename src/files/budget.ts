import { type BadInput, badInput } from '../errors/bad-input';

/** A step is about as much work as comparing two short names. All of them take a few seconds. */
export const MAX_STEPS = 300_000_000;

/** Counts the work on one file's patterns. Throws `BadInput` once the run's budget is spent. */
export type Meter = (steps: number) => void;

/**
 * Bounds the pattern matching of a whole run. One match is quick, but a pull request can bring
 * thousands of patterns and as many folders. It counts steps, not time, so every machine agrees.
 */
export class MatchBudget {
  private left: number;
  private readonly accounts = new Map<string, { steps: number }>();
  private refusal: BadInput | undefined;

  constructor(steps = MAX_STEPS) {
    this.left = steps;
  }

  meterFor(file: string): Meter {
    const account = this.accounts.get(file) ?? { steps: 0 };
    this.accounts.set(file, account);
    return (steps) => {
      account.steps += steps;
      this.left -= steps;
      if (this.left < 0) throw (this.refusal ??= this.refuseCostliest());
    };
  }

  private refuseCostliest(): BadInput {
    const [file] = [...this.accounts].reduce((a, b) => (b[1].steps > a[1].steps ? b : a));
    const message =
      "Matching this file's patterns takes more work than the limit for one run. Use fewer patterns, or fewer wildcards in them.";
    return badInput('over-limit', file, 1, message);
  }
}
