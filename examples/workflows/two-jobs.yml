name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited, labeled]
  merge_group:

permissions:
  contents: read

# Keep every waiting run, or the label's may be lost. Enterprise Server has no `queue`.
concurrency:
  group: lifecycle-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: false
  queue: max

jobs:
  # Before Nx 23, a dependsOn in your files replaces the one that a plugin infers, and only Nx
  # can tell what that hides. So this check installs and verifies. From Nx 23 it needs neither.
  # This is the required check. It runs the workspace's code, so its token can only read.
  lifecycle:
    runs-on: ubuntu-latest
    outputs:
      inferred: ${{ steps.check.outputs.inferred }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - id: check
        uses: OWNER/nx-lifecycle-action@main
        with:
          verify: true

  # This job may write, so it installs nothing and takes Nx's answer from the check. A commit by
  # the default token does not run the check again: give the action a GitHub App's `token` for that.
  fix:
    needs: lifecycle
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: OWNER/nx-lifecycle-action@main
        with:
          inferred: ${{ needs.lifecycle.outputs.inferred }}
          suggest: true
          fix-label: fix-lifecycle
          fail-on-drift: false
