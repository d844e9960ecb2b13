name: Release

on:
    push:
        tags: ["v*"]

permissions:
    contents: write

jobs:
    release:
        runs-on: ubuntu-latest
        timeout-minutes: 30
        steps:
            - uses: actions/checkout@v4
            - uses: actions/setup-node@v4
              with:
                  node-version: 20
                  cache: npm
            - name: Check that the tag is the package's version
              run: test "$GITHUB_REF_NAME" = "v$(node --print 'require("./package.json").version')"
            - run: npm test
            - run: npm run build
            - run: npm pack
            - name: Attach the tarball and the model
              env:
                  GH_TOKEN: ${{ github.token }}
              run: |
                  gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
                  gh release upload "$GITHUB_REF_NAME" ./*.tgz build/Classify.rbxm --clobber
