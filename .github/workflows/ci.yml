name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The recipes install their browsers and servers from Debian's packages, which takes root.
    container:
      image: rust:1.95-bookworm
      # The tests kill servers, and an init process must reap the orphans.
      options: --init --shm-size 1g
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Debian 12 has Node 18.
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      # Gitea, oauth2-proxy and Traefik come from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
