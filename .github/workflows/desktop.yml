# The editor suite in real desktop VS Code. This workflow has not been run yet.
name: Desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  editor-suite:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        # The oldest that package.json allows, and the newest.
        vscode: ["1.91.0", stable]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      VSCODE_VERSION: ${{ matrix.vscode }}
    steps:
      - name: Keep the line endings of the example ebuilds
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install jinja2 pyyaml
      - run: npm ci
      - if: runner.os == 'Linux'
        run: xvfb-run --auto-servernum npm run test:desktop
      - if: runner.os != 'Linux'
        run: npm run test:desktop
