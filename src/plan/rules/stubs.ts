import { listNames } from '../../lifecycle/names';
import { declares, type Project, topManifest, withTargets } from '../../workspace/project';
import { draftOnProject } from '../draft-finding';
import { isGenerated } from '../requirements/requirement';
import type { RuleResult } from '../rule';
import type { RuleContext } from '../rule-context';
import type { EarlierProject } from '../unwire/earlier';

/** A default applies only to a target that the project declares, so each generated one needs a stub. */
export function addStubs(
  { requirements }: RuleContext,
  project: Project,
  earlier: EarlierProject,
): RuleResult<Project> {
  const names = requirements.all.flatMap((one) =>
    isGenerated(one) && !declares(project, one.name) ? one.name : [],
  );
  const { document, at } = topManifest(project);
  const value = project.manifests.reduce((stubbed, manifest) => {
    const here = names.filter(
      (name) => (earlier.get(name)?.file ?? document.path) === manifest.document.path,
    );
    const stubs = Object.fromEntries(here.map((name) => [name, {}]));
    return here.length > 0
      ? withTargets(stubbed, manifest, { ...manifest.targets, ...stubs })
      : stubbed;
  }, project);

  const missing = names.filter((name) => !earlier.has(name));
  const text = `does not declare ${listNames(missing)}. Nx drops an edge to a target that a project lacks, so the order would not hold there.`;
  const findings = missing.map((name) =>
    draftOnProject('missing-stub', { file: document.path, at: [...at, name] }, project, text, name),
  );
  return { value, findings };
}
