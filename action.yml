name: mergeward
description: Checks a pull request and its merge, and clears the needless conflicts of open pull requests.

inputs:
  token:
    description: "Reads the repository and lists its pull requests. To update them, it needs `contents: write`."
    default: ${{ github.token }}
  skip:
    description: Globs, with spaces between them, for the branches that are never updated.
    default: /dependabot/ /renovate/

runs:
  using: composite
  steps:
    # The token is not in the environment of this step.
    - name: Build mergeward
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        npm ci --include=dev --ignore-scripts --no-audit --no-fund
        node scripts/build.mjs
    - name: Check or update pull requests
      shell: bash
      env:
        GH_TOKEN: ${{ inputs.token }}
        GH_ENTERPRISE_TOKEN: ${{ inputs.token }}
        # The commands that reports suggest are for the reader's clone.
        MERGEWARD_COMMAND: git mergeward
        MERGEWARD_SKIP: ${{ inputs.skip }}
      run: node "$GITHUB_ACTION_PATH/dist/action.mjs"
