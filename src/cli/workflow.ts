/** The action has no published home yet, so users put its repository's owner here. */
export const ACTION = 'OWNER/nx-lifecycle-action@main';

export const WORKFLOW_FILE = '.github/workflows/nx-lifecycle.yml';

/** The required check. `inputs` are those of the action that differ from their defaults. */
export function workflowText(inputs: Readonly<Record<string, string | undefined>>): string {
  const given = Object.entries(inputs).flatMap(([name, value]) =>
    // GitHub would evaluate `${{` even in a quoted string.
    value
      ? [`          ${name}: ${JSON.stringify(value).replaceAll('${{', () => "${{ '${{' }}")}`]
      : [],
  );
  return `name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited]
  merge_group:

permissions:
  contents: read

jobs:
  lifecycle:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ${ACTION}
${given.length > 0 ? `        with:\n${given.join('\n')}\n` : ''}`;
}
