# A tag such as v1.0.0 publishes to JSR, and makes a GitHub release with five binaries, the npm
# tarball and the inspector. docs/install.md has the one-time steps, and says what is untested.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
      - name: Match the tag to the version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      - run: deno task test
      - run: deno task npm
      - run: deno task inspector
      - uses: actions/upload-artifact@v7
        with:
          name: portable
          path: |
            dist/*.tgz
            dist/inspector.html

  binary:
    strategy:
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, os: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, os: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, os: macos-15-intel }
          - { target: aarch64-apple-darwin, os: macos-15 }
          - { target: x86_64-pc-windows-msvc, os: windows-latest, suffix: .exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
      - run: deno task compile --target ${{ matrix.target }}
      - name: Smoke-test the binary
        working-directory: dist
        run: |
          printf 'town,people\nLeeds,536280\n' > towns.csv
          for format in classic dense; do
            ./trp encode towns.csv --format $format -o towns.trp
            test "$(./trp get towns.trp Leeds --json)" = '"536280"'
          done
          # Enough to start a worker thread.
          openssl rand -hex 1500000 | fold -w 60 > words.txt
          ./trp encode words.txt --format dense --threads 2 -o words.trp
          ./trp validate words.trp
          tar czf trp-${{ matrix.target }}.tar.gz trp${{ matrix.suffix }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist/*.tar.gz

  publish:
    needs: [ci, test, binary]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      # Dropping the adapters has changed the checkout.
      - run: deno publish --allow-dirty
      - run: gh release create "$GITHUB_REF_NAME" dist/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
