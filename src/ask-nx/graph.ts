import type { Json } from '../jsonc/value';

export interface GraphTarget {
  readonly name: string;
  readonly executor?: string;
  readonly dependsOn: readonly Json[];
  /** Its `dependsOn` as it would be without `targetDefaults`. */
  readonly inferred: readonly Json[];
  /** Its index in `Graph.tasks`. */
  readonly task?: number;
}

export interface GraphProject {
  readonly name: string;
  readonly root: string;
  /** Only those that the lifecycle names. */
  readonly targets: readonly GraphTarget[];
}

/** What real Nx makes of the workspace. */
export interface Graph {
  readonly projects: readonly GraphProject[];
  readonly tasks: readonly { readonly name: string; readonly waitsFor: readonly number[] }[];
  readonly defaultKeys: readonly string[];
}

export type GraphResult = Graph | { readonly error: string };
