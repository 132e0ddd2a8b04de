export const HELP = `Keeps the dependsOn wiring of an Nx workspace in sync with its lifecycle.

Usage
  nx-lifecycle [lifecycle]                 Write the wiring
  nx-lifecycle init                        Write a lifecycle.json for the workspace's targets
  nx-lifecycle audit                       Look for order that is probably missing
  nx-lifecycle explain [project [stage]]   Show what runs, in which order, and why
  nx-lifecycle targets <stage…>            Print the targets bound to those stages

Flags
  --check, --ci          Write nothing, and fail on drift. The default where CI is set
  --no-check             Write, even where CI is set
  --dry-run, --dryRun    Print what would be written, and write nothing
  --verify               Also ask the workspace's installed Nx whether the order holds
  --no-verify            Never ask Nx, not even for what its plugins infer
  --json                 Print the result as JSON, and nothing else
  --config-file <path>   The lifecycle, relative to --cwd. Also --configFile
  --cwd <folder>         A folder in the workspace. The default is the current one
  --workflow             With init: also write the GitHub workflow
  --bot                  With init --workflow: also suggest fixes, and commit them on a label
  --wiring <wiring>      With init: direct, the default, or chain
  --format <format>      With explain: text or mermaid
  --help, -h             Show this text
  --version, -v          Show the version

Exit codes
  0   In sync, or written. Hints never fail a run
  1   Drift, or --verify found the order broken
  2   Bad input
`;
