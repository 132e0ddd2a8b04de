import type { Json, JsonObject } from '../jsonc/value';

/** A target as the plugins give it, before `targetDefaults` or a project's own list apply. */
export interface InferredTarget {
  readonly executor?: string;
  readonly dependsOn: readonly Json[];
}

export interface GraphTarget {
  readonly name: string;
  readonly executor?: string;
  readonly dependsOn: readonly Json[];
  readonly continuous: boolean;
  readonly cache?: boolean;
  readonly inputs?: readonly Json[];
  readonly outputs?: readonly string[];
  /** Set on a no-op that lists a target for each spec file: the target that runs them in one go. */
  readonly nonAtomizedTarget?: string;
  readonly configurations?: readonly string[];
  /** Whether its cache key takes in the outputs of the tasks that it waits for directly, and no others. */
  readonly hashesDirectOutputs: boolean;
  readonly inferred?: InferredTarget;
  /** Its index in `Graph.tasks`. */
  readonly task?: number;
}

export interface GraphProject {
  readonly name: string;
  /** `''` for the workspace root. */
  readonly root: string;
  readonly tags: readonly string[];
  /** Its own, which go over those of nx.json. */
  readonly namedInputs?: JsonObject;
  /** The names of the projects that it depends on. */
  readonly dependencies: readonly string[];
  readonly targets: readonly GraphTarget[];
}

export interface GraphTask {
  /** `project:target`. */
  readonly name: string;
  readonly waitsFor: readonly number[];
}

/** What the workspace's own Nx makes of it. */
export interface Graph {
  readonly projects: readonly GraphProject[];
  readonly tasks: readonly GraphTask[];
  /** Set where this Nx could not tell a plugin's edges from a list in the project's own files. */
  readonly hidesInferredEdges?: boolean;
}
