name: Systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    defaults:
      run:
        # On Windows this is Git's bash, whose tools the tests use.
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          # The tests of upgrades build earlier releases.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - name: The main flows
        run: npx vitest run test/main-flows.test.ts
      - name: The whole suite
        if: ${{ !cancelled() }}
        run: npm test
