name: Nx lifecycle
description: Fail a pull request whose Nx dependsOn wiring has drifted from its lifecycle, and fix it.
branding:
  icon: git-merge
  color: blue

inputs:
  working-directory:
    description: The Nx workspace, within the checkout.
    default: .
  config-file:
    description: The lifecycle's file, relative to the workspace. Found as the CLI finds it when left out.
  fail-on-drift:
    description: Fail the step on drift. Bad input fails it either way.
    default: 'true'
  suggest:
    description: Post the fix as a review with suggestions.
    default: 'false'
  fix-label:
    description: Adding this label to a pull request commits the fix.
  commit:
    description: Commit the fix on every drift in a pull request, with no label.
    default: 'false'
  commit-message:
    description: The fix commit's message.
    default: 'chore: sync the Nx lifecycle wiring'
  status-name:
    description: The required check's name, set as a commit status on the fix commit. Only for a job that runs nothing else. Refused with verify, and not set with inferred.
  verify:
    description: Also ask the workspace's own Nx, which an earlier step installs, whether the order holds and what its plugins infer. Refused on pull_request_target.
    default: 'false'
  inferred:
    description: The output of that name from a job with verify. It lets a job that installs nothing make the fixes that need Nx. Refused on pull_request_target.
  token:
    description: The token for suggestions, commits, and reading the head on pull_request_target.
    default: ${{ github.token }}

outputs:
  status:
    description: One of in-sync, drift, fixed and error.
  changed-files:
    description: A JSON array of the files that have to change, from the repository's root.
  patch-file:
    description: On drift, a patch outside the checkout that git apply takes at the repository's root. Empty where the fix needs Nx and Nx was not asked.
  inferred:
    description: Under verify, what Nx has said about this commit, for the input of that name in a later job.
  commit-sha:
    description: The fix commit, when the status is fixed.

runs:
  using: node24
  main: dist/action/index.js
