name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited, labeled]
  merge_group:

permissions:
  contents: write
  pull-requests: write
  statuses: write

# Keep every waiting run, or the label's may be lost. Enterprise Server has no `queue`.
concurrency:
  group: lifecycle-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: false
  queue: max

jobs:
  # No `if` on the label: a skipped job counts as passed.
  lifecycle:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: OWNER/nx-lifecycle-action@main
        with:
          suggest: true
          fix-label: fix-lifecycle
          status-name: lifecycle
