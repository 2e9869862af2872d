name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with: { fetch-depth: 0 } # the semver check reads the last release
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: rustup target add x86_64-pc-windows-msvc aarch64-apple-darwin
      - run: GOBIN="$PWD/target/tools/bin" go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
      - run: sudo apt-get update && sudo apt-get install -y lua-check && sudo snap install nvim --classic
      - run: CHROMIUM="$(command -v google-chrome)" FIREFOX="$(command -v firefox)" NVIM_BINARY=nvim .ci/run
