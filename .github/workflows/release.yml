# Builds the binaries and the npm packages of a tag, and keeps them as artifacts. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-22.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-22.04-arm }
          - { target: x86_64-unknown-linux-musl, runner: ubuntu-22.04 }
          - { target: aarch64-unknown-linux-musl, runner: ubuntu-22.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-latest }
          - { target: aarch64-apple-darwin, runner: macos-latest }
          - { target: x86_64-pc-windows-msvc, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - name: Build
        if: ${{ !endsWith(matrix.target, 'musl') }}
        run: |
          rustup toolchain install 1.95 --profile minimal --target "$TARGET"
          cargo +1.95 xtask npm --for-registry --target "$TARGET"
      - name: Build on Alpine, whose C library the addon must link
        if: ${{ endsWith(matrix.target, 'musl') }}
        run: |
          docker run --rm --env TARGET --volume "$PWD:/project" --workdir /project rust:1.95-alpine \
            sh -ec 'apk add --no-cache musl-dev npm; cargo xtask npm --for-registry --target "$TARGET"'
      - uses: actions/upload-artifact@v7
        with:
          name: tagcut-${{ matrix.target }}
          if-no-files-found: error
          path: |
            target/npm/*.tgz
            target/${{ matrix.target }}/release/tagcut
            target/${{ matrix.target }}/release/tagcut.exe
