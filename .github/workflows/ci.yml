# This workflow has not been run yet. Only actionlint has checked it.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  parts:
    runs-on: ubuntu-latest
    outputs:
      names: ${{ steps.list.outputs.names }}
    steps:
      - uses: actions/checkout@v4
      - id: list
        name: List the parts of .ci/run. A tag also gets the slow ones
        run: |
          names=$(.ci/run --list | grep -v 'not by default' | cut -d ' ' -f 1)
          [ "$GITHUB_REF_TYPE" != tag ] || names+=$'\nrelease'
          echo "names=$(jq -Rnc '[inputs]' <<<"$names")" >>"$GITHUB_OUTPUT"

  linux:
    needs: parts
    strategy:
      fail-fast: false
      matrix:
        part: ${{ fromJSON(needs.parts.outputs.names) }}
    runs-on: ubuntu-latest
    # .ci/install uses Debian 12's packages.
    container: debian:12
    timeout-minutes: 120
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends bzip2 ca-certificates curl gcc git libc6-dev
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - uses: dtolnay/rust-toolchain@master
        with:
          # A newer clippy has new lints, which should not fail an unrelated change.
          toolchain: "1.95"
          components: clippy, rustfmt
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run ${{ matrix.part }}
      - if: matrix.part == 'release'
        uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/topway-*

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: cargo test --workspace
      - run: pip install maturin && cargo xtask dist dist python
      - run: pip install dist/*.whl && python -c "import topway; print(topway.Display('sim').hand_shake())"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/*.whl

  release:
    if: github.ref_type == 'tag'
    needs: [linux, other-systems]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Check that the tag names the version, and attach the files
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          test -f "topway-${GITHUB_REF_NAME#v}-arduino.zip"
          sha256sum topway-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file ../CHANGELOG.md ./*
