import { join } from 'node:path';
import { findNx } from '../ask-nx/load-nx';
import { optionalGraph } from '../ask-nx/optional-graph';
import { findHints } from '../audit/audit';
import { packageOf } from '../audit/entry-points';
import { BadInput, catchBadInput } from '../errors/bad-input';
import type { Folder } from '../files/folder';
import { findInputs, loadInputs, locateWorkspace } from '../inputs/load-inputs';
import { isObject, valueAt } from '../jsonc/value';
import { lineOf } from '../jsonc/parse/document';
import type { Finding } from '../plan/finding';
import { groupFindings } from '../report/groups';
import { printJson } from '../report/json';
import { formatFindings, plural } from '../report/terminal';
import { type Location, openDisk } from '../run/open';
import { takesColour } from '../run/output';
import type { Graph } from '../workspace/graph';
import { documentsOf, installs, type Workspace } from '../workspace/workspace';
import type { Flags } from './arguments';

interface Audit {
  readonly hints: readonly Finding[];
  readonly askedNx: boolean;
  /** Whether Nx would probably show targets or dependencies that the files don't. */
  readonly missesNx: boolean;
}

const WITHOUT_NX =
  "Nx gave no project graph, so the targets that plugins infer and the dependencies that only imports show were left out. To include them, install the workspace's packages and pass `--verify`.";

export function audit(where: Location, flags: Flags): string {
  const { hints, askedNx, missesNx } = runAudit(where, (workspace, root) =>
    optionalGraph(workspace, root, flags.verify),
  );
  const entries = groupFindings(hints).length;
  if (flags.json) {
    const findings = hints.map(({ id, severity, file, line, project, target, message }) => {
      return { id, severity, file, line, project, target, message };
    });
    return printJson({ entries, askedNx, findings });
  }
  const colour = takesColour('stdout');
  const sections = [
    formatFindings(hints, colour),
    entries === 0
      ? 'No hints: no missing order was found.'
      : `${plural(entries, 'hint')}. A hint is advice from names and settings, and fails no check.`,
    missesNx ? WITHOUT_NX : '',
  ];
  return `${sections.filter((section) => section !== '').join('\n\n')}\n`;
}

/** The number of entries that `audit` prints, given what Nx has said already. */
export function countHints(where: Location, graph: Graph | undefined): number {
  return groupFindings(runAudit(where, () => graph).hints).length;
}

function runAudit(
  where: Location,
  ask: (workspace: Workspace, root: string) => Graph | undefined,
): Audit {
  const { top, files, options } = openDisk(where);
  const folder = locateWorkspace(files, options);
  const root = join(top, folder.root);
  // A lifecycle is optional, but one that was named has to exist.
  const read = where.configFile === undefined ? findInputs : loadInputs;
  const { workspace, lifecycle } = read(folder, options);
  if (lifecycle?.problems.length) throw new BadInput(lifecycle.problems);
  const graph = ask(workspace, root);
  const hasNxJs = installs(workspace, '@nx/js') || isInstalled(root, '@nx/js');
  const drafts = findHints({ workspace, lifecycle, graph, hasNxJs, aliases: aliasesIn(folder) });

  const documents = new Map(documentsOf(workspace).map((document) => [document.path, document]));
  const hints = drafts.map((draft): Finding => {
    const document = documents.get(draft.file);
    return { ...draft, severity: 'hint', line: document ? lineOf(document, draft.at) : 1 };
  });
  const askedNx = graph !== undefined;
  const showsLess =
    workspace.nxJson.plugins.length > 0 || workspace.projects.some((one) => !packageOf(one));
  return { hints, askedNx, missesNx: showsLess && !askedNx };
}

function isInstalled(root: string, name: string): boolean {
  try {
    return findNx(root)?.require.resolve(`${name}/package.json`) !== undefined;
  } catch {
    return false;
  }
}

/** A tsconfig is none of our inputs, so one that can't be read is no error. */
function aliasesIn(folder: Folder): Set<string> {
  const names = ['tsconfig.base.json', 'tsconfig.json'].flatMap((file) => {
    const tsconfig = catchBadInput(() => folder.document(file)).value?.value;
    const paths = valueAt(tsconfig, ['compilerOptions', 'paths']);
    return isObject(paths) ? Object.keys(paths) : [];
  });
  return new Set(names);
}
