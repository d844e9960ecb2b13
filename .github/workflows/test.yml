name: Test

on:
    push:
        branches: [main]
    pull_request:

permissions:
    contents: read

jobs:
    readme:
        name: The README's commands on ${{ matrix.os }}
        runs-on: ${{ matrix.os }}-latest
        timeout-minutes: 30
        strategy:
            fail-fast: false
            matrix:
                os: [ubuntu, windows, macos]
        steps:
            - uses: actions/checkout@v4
            - uses: actions/setup-node@v4
              with:
                  node-version: 20
                  cache: npm
            - name: Install luau-analyze
              shell: bash
              env:
                  GH_TOKEN: ${{ github.token }}
                  ARCHIVE: luau-${{ matrix.os }}.zip
              run: |
                  cd "$RUNNER_TEMP"
                  gh release download 0.735 --repo luau-lang/luau --pattern "$ARCHIVE"
                  unzip -j "$ARCHIVE" -d luau
                  echo "$RUNNER_TEMP/luau" >>"$GITHUB_PATH"
            - run: npm start
            - run: npm test

    everything:
        name: The linters and the install routes
        runs-on: ubuntu-latest
        timeout-minutes: 30
        steps:
            - uses: actions/checkout@v4
            - uses: actions/setup-node@v4
              with:
                  node-version: 20
                  cache: npm
            - uses: mamba-org/setup-micromamba@v2
            - run: bash .ci/run
