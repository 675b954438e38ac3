name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read

jobs:
  regression:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        node: ["20", "current"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # Entries are keyed by content, so any earlier cache is safe to start from.
      - uses: actions/cache@v4
        with:
          path: data/cache
          key: stages-${{ matrix.node }}-${{ github.sha }}
          restore-keys: stages-${{ matrix.node }}-
      - run: npm run reproduce -- --profile smoke
      - name: Check against the baseline and the truth
        shell: bash
        run: npm run -s queens -- check --markdown | tee -a "$GITHUB_STEP_SUMMARY"
      - run: npm run -s queens -- clean

  everything:
    runs-on: ubuntu-latest
    # Slurm's tests need root, and Debian has Chromium as a plain package.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
