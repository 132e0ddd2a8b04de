import { isGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { suggestNearest } from '../../lifecycle/names';
import { type Binding, bindingsOf, targetOf } from '../../lifecycle/stage';
import { isUsuallyInferred } from '../../workspace/plugins';
import { selectProjects } from '../../workspace/select';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { exclusion, withoutNegation } from '../exclusion';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { KnownNames } from './known-names';

/** Suggestions cost a pass over all names each, so a flood of findings gets only a few. */
const MAX_SUGGESTIONS = 20;

type Suggest = (name: string, more?: readonly string[]) => string;

/** Warns of names in the lifecycle that mean nothing here, and are most often misspelt. */
export function warnOfUnknownNames(context: RuleContext): DraftFinding[] {
  const { lifecycle, requirements } = context;
  const known = new KnownNames(context);
  const findings: DraftFinding[] = [];
  const suggest: Suggest = (name, more = []) => {
    if (findings.length >= MAX_SUGGESTIONS) return '';
    const unwired = known.targets().filter((other) => !requirements.has(other));
    return suggestNearest(name, new Set([...more, ...unwired]), 2);
  };

  for (const stage of lifecycle.stages) {
    for (const [index, entry] of stage.dependsOn.entries()) {
      const message = whyDropped(context, known, entry, suggest);
      const place = placeInLifecycle(lifecycle, 'stages', stage.name, 'dependsOn', index);
      if (message) findings.push(draft('unknown-dependency', place, message, targetOf(entry)));
    }
    for (const { target, nxName } of bindingsOf(stage)) {
      if (known.mayHideTarget(nxName) || known.hasTarget(nxName)) continue;
      const message = `No project has the bound target \`${target}\`, so Nx runs nothing for it.${suggest(target) || ' Bind its new name if it was renamed, or else remove the binding.'}`;
      const place = placeInLifecycle(lifecycle, 'bindings', target);
      findings.push(draft('unused-binding', place, message, target));
    }
  }
  return [...findings, ...warnOfUnusedExcludes(context, known)];
}

function warnOfUnusedExcludes(context: RuleContext, known: KnownNames): DraftFinding[] {
  const { lifecycle, workspace } = context;
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  const check = (patterns: readonly string[], binding?: Binding): DraftFinding[] =>
    patterns.flatMap((pattern, index) => {
      const plain = withoutNegation(pattern);
      if (known.mayHideProject(plain)) return [];
      const matched = known.projects.filter(exclusion([plain], meter));
      // A binding that no project has is reported as such.
      const isElsewhere =
        binding !== undefined &&
        plain === pattern &&
        !known.mayHideTarget(binding.nxName) &&
        !known.hasTarget(binding.nxName, matched) &&
        known.hasTarget(binding.nxName);
      if (matched.length > 0 && !isElsewhere) return [];
      const list = binding ? `the \`exclude\` of \`${binding.target}\`` : '`exclude`';
      const message = `\`${pattern}\` in ${list} matches no project${matched.length > 0 ? ' that has this target' : ''}.`;
      const at = [...(binding ? ['bindings', binding.target] : []), 'exclude', index];
      return draft('unused-exclude', placeInLifecycle(lifecycle, ...at), message, binding?.target);
    });
  return [
    ...check(lifecycle.exclude),
    ...lifecycle.stages.flatMap(bindingsOf).flatMap((binding) => check(binding.exclude, binding)),
  ];
}

/** Why Nx drops an entry of a stage's `dependsOn`, if it does. */
function whyDropped(
  context: RuleContext,
  known: KnownNames,
  entry: Json,
  suggest: Suggest,
): string | undefined {
  const { lifecycle, workspace, requirements, edges } = context;
  const ours = [
    ...lifecycle.stages.map(({ name }) => name),
    ...requirements.all.filter(isGenerated).map(({ name }) => name),
  ];
  const name = targetOf(entry) ?? '';
  const { target, of } = edges.read(entry);
  // `db:seed` means the stage or bound target of that name, even if a project is called `db`.
  const isOurs = ours.includes(name) || requirements.has(name);
  if (typeof of !== 'string' && !(isOurs && typeof entry === 'string')) {
    const lacking = whyNotInProjects(
      context,
      known,
      of,
      ours.includes(target) ? undefined : target,
    );
    if (lacking !== undefined) return lacking;
  }
  if (isOurs || ours.includes(target) || isGlob(name) || known.hasTarget(target)) return undefined;

  // `api:serve` may mean a project that no file shows.
  const [project = '', ...rest] = target.split(':');
  const mayBeOthers = rest.length > 0 && of === 'self' && known.mayHideProject(project);
  if (!known.mayHideTarget(target) && !(mayBeOthers && known.mayHideTarget(rest.join(':')))) {
    return `\`${name}\` is neither a stage nor a target, so Nx drops this edge.${suggest(name, ours)}`;
  }
  const nearMiss = suggestNearest(target, ours, target.length > 3 ? 2 : 1);
  if (nearMiss === '' || isUsuallyInferred(workspace.nxJson, target)) return undefined;
  return `\`${name}\` is neither a stage nor a target in any file, so Nx drops this edge unless a plugin infers one.${nearMiss}`;
}

function whyNotInProjects(
  { lifecycle, workspace }: RuleContext,
  known: KnownNames,
  patterns: readonly string[],
  target: string | undefined,
): string | undefined {
  const byName = new Map(known.projects.map((project) => [project.name, project]));
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  const named = patterns.filter((pattern) => !pattern.startsWith('!'));
  const unmatched = named.filter((one) => selectProjects([one], byName, meter).length === 0);
  const [unknown] = unmatched.filter((pattern) => !known.mayHideProject(pattern));
  if (unknown !== undefined) {
    return `\`${unknown}\` matches no project, so Nx drops the edge to it.${suggestNearest(unknown, byName.keys(), 2)}`;
  }
  if (target === undefined || unmatched.length > 0 || known.mayHideTarget(target)) return undefined;
  const isElsewhere =
    known.hasTarget(target) && !known.hasTarget(target, selectProjects(patterns, byName, meter));
  return isElsewhere
    ? `No project that this edge names has the target \`${target}\`, so Nx drops it.`
    : undefined;
}
