// What passes between this process and the child that runs Nx. Both are files in a scratch folder,
// since plugins may print anything, and a plugin's own child could keep a pipe open for ever.
import type { Graph, GraphProject } from '../workspace/graph';

export const QUESTION_FILE = 'question.json';
export const ANSWER_FILE = 'answer.json';

/** Holds an empty file for each process that Nx or a plugin has started, named after its id. */
export const WORKERS_FOLDER = 'workers';

export interface Question {
  /** The targets whose tasks the answer can't do without. */
  readonly wired: readonly string[];
  /** Where these are given, no plugin runs, and Nx only makes their task graph. */
  readonly projects?: readonly GraphProject[];
}

export interface Failure {
  readonly error: string;
  readonly notInstalled?: boolean;
}

export type GraphResult = Graph | Failure;

export const NOT_INSTALLED: Failure = {
  error:
    "Nx is not installed in this workspace, and `verify` needs it. Install the workspace's dependencies first.",
  notInstalled: true,
};
