# Builds the packages, the plain programs and the images as artifacts of the run. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  program:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    env:
      # The wheels' tag says the same.
      MACOSX_DEPLOYMENT_TARGET: "11.0"
      AWS_LC_SYS_PREBUILT_NASM: "1"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup default 1.95
      - run: scripts/program programs
      - run: cd programs/* && ./crosslogin --version
      - uses: actions/upload-artifact@v4
        with:
          name: program-${{ matrix.runner }}
          path: programs

  packages:
    needs: program
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: actions/download-artifact@v5
        with:
          pattern: program-*
          path: programs
          merge-multiple: true
      - run: ./just node-adapter && scripts/need wheel
      - run: scripts/packages programs dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist

  image:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: docker build --tag crosslogin .
      - run: docker run --rm crosslogin --version
      - run: docker save crosslogin | gzip > "crosslogin-image-$(uname -m).tar.gz"
      - uses: actions/upload-artifact@v4
        with:
          name: image-${{ matrix.runner }}
          path: crosslogin-image-*.tar.gz
