import { badInput } from '../errors/bad-input';
import type { Graph } from '../workspace/graph';
import { NX_JSON } from '../workspace/nx-json';
import { askNx } from './ask-nx';

export interface Consultation {
  /** `true` has to get an answer, and `false` never asks. Otherwise `isNeeded` decides. */
  readonly verify: boolean | undefined;
  readonly isNeeded: boolean;
  /** The targets whose tasks the answer can't do without. */
  readonly wired?: readonly string[];
}

/** Both are empty where Nx was not asked, or is not installed. */
export interface Outcome {
  readonly graph?: Graph;
  /** Nx's own error. */
  readonly failure?: string;
}

/** Decides, for every command, whether Nx is asked. Under `verify`, no answer is `BadInput`. */
export function consultNx(root: string, { verify, isNeeded, wired = [] }: Consultation): Outcome {
  if (!(verify ?? isNeeded)) return {};
  const result = askNx(root, wired);
  if (!('error' in result)) return { graph: result };
  if (verify) throw badInput('verify-failed', NX_JSON, 1, result.error);
  return result.notInstalled ? {} : { failure: result.error };
}
