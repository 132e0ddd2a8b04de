import type { Plan } from '../plan/plan';

export const FIX_COMMAND = 'npx nx-lifecycle';

/** The command that fixes drift when it is run from where the paths start. */
export function fixCommandOf(
  settings: Plan['settings'],
  paths: { cwd?: string; configFile?: string },
): string {
  const quote = (word: string): string =>
    /^[\w@./:][\w@./:-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return [
    FIX_COMMAND,
    ...(paths.cwd ? ['--cwd', quote(paths.cwd)] : []),
    ...(paths.configFile ? ['--config-file', quote(paths.configFile)] : []),
    // The lifecycle's own settings would keep a plain call from writing.
    ...(settings.check ? ['--no-check'] : []),
    ...(settings.dryRun ? ['--no-dry-run'] : []),
  ].join(' ');
}
