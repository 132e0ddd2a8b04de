import type { JsonObject } from '../jsonc/value';
import { dependsOnOf, type Layer } from '../workspace/layer';
import { type Project, topManifest, withTargets } from '../workspace/project';
import type { Target } from '../workspace/target';

/** The highest of the project's layers that declares the target. A bare script gets a new one. */
export function layerToEdit(project: Project, name: string, target: Target): Layer {
  const { document, at } = topManifest(project);
  return target.own.at(-1) ?? { file: document.path, at: [...at, name], config: {} };
}

export function withLayer(
  project: Project,
  name: string,
  { file }: Layer,
  config: JsonObject,
): Project {
  const manifest =
    project.manifests.find(({ document }) => document.path === file) ?? topManifest(project);
  return withTargets(project, manifest, { ...manifest.targets, [name]: config });
}

/** Each target in the project's files that sets a `dependsOn`, with its name. */
export function layersWithLists({ manifests }: Project): [string, Layer][] {
  const found: [string, Layer][] = [];
  for (const { document, at, targets } of manifests) {
    for (const name of Object.keys(targets)) {
      if (dependsOnOf(targets[name]) === undefined) continue;
      const config = targets[name] as JsonObject;
      found.push([name, { file: document.path, at: [...at, name], config }]);
    }
  }
  return found;
}
