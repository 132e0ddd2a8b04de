import { member } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { SINCE, SUPPORTED, surelyHas } from '../../workspace/nx-version';
import { documentsOf, readsAngularJson } from '../../workspace/workspace';
import { draft, type DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** Warns of what is amiss in the workspace, whatever the lifecycle. */
export function warnOfWorkspace(context: RuleContext): DraftFinding[] {
  const { workspace, nx, hasPlugins, graph } = context;
  const findings: DraftFinding[] = [];
  const { nxJson } = workspace;
  const major = nx.release === undefined ? undefined : Math.floor(nx.release / 100);
  if (major !== undefined && (major < SUPPORTED.oldest || major > SUPPORTED.newest)) {
    const nearest = major < SUPPORTED.oldest ? SUPPORTED.oldest : SUPPORTED.newest;
    const message = `Nx ${major} is not among the supported ${SUPPORTED.oldest} to ${SUPPORTED.newest}, so the wiring follows the rules of Nx ${nearest}.`;
    findings.push(draft('unsupported-nx', nx, message));
  }
  if (workspace.rootNames.has('workspace.json')) {
    const message =
      'Supported Nx ignores `workspace.json`, so a project that stands only there gets no wiring. Move each to a `project.json`.';
    findings.push(draft('ignored-config', { file: 'workspace.json', at: [] }, message));
  }
  if (!graph && readsAngularJson(workspace)) {
    const message =
      'Nx also takes projects from `angular.json`, and those get no wiring and were not checked. Move each to a `project.json`, or check with `--verify`.';
    findings.push(draft('unseen-projects', { file: 'angular.json', at: [] }, message));
  }
  for (const { path: file, value } of [nxJson.document, ...(nxJson.base ? [nxJson.base] : [])]) {
    if (member(value, 'targetDependencies') === undefined) continue;
    const message =
      'Supported Nx ignores `targetDependencies`. Move each list to `dependsOn` in `targetDefaults`.';
    findings.push(draft('ignored-config', { file, at: ['targetDependencies'] }, message));
  }
  const { rootPackage } = workspace;
  const marked = [...documentsOf(workspace), ...(rootPackage ? [rootPackage] : [])].filter(
    ({ text }) => text.startsWith('\uFEFF') && !surelyHas(nx, SINCE.byteOrderMark),
  );
  for (const file of new Set(marked.map(({ path }) => path))) {
    const message =
      "Nx before 24 can't load a file that starts with a byte-order mark. Save it as UTF-8 without one.";
    findings.push(draft('byte-order-mark', { file, at: [] }, message));
  }
  if (hasPlugins) {
    const message = `Projects and targets that plugins infer (${listNames([...new Set(nxJson.plugins)], 3)}) are in no file and were not checked; \`--verify\` asks Nx for them.`;
    findings.push(draft('unseen-plugins', { file: nxJson.pluginsFile, at: ['plugins'] }, message));
  }
  return findings;
}
