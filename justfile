set shell := ["bash", "-euo", "pipefail", "-c"]
set positional-arguments

export PATH := env("PATH") + ":" + justfile_directory() / ".tools/bin"

# The tests that wait for a silent mail server need a third of the real time.
nextest := "env CROSSLOGIN_TEST_DEADLINE_DIVISOR=3 cargo nextest run --locked"

native := "--workspace --exclude demo-spa --exclude leptos-spa --exclude demo-bindgen"

# List the recipes
default:
    @{{ quote(just_executable()) }} --list --unsorted

# Serve the playground, then the demo site, and lead you through a login
demo port="8080":
    @scripts/demo "$1"

# Build the wheel, the npm tarball and the plain program for this machine into dist
packages: node-adapter
    @scripts/need rust wheel
    scripts/program "${CARGO_TARGET_DIR:-target}/programs/release"
    @scripts/packages "${CARGO_TARGET_DIR:-target}/programs/release" dist

# Check formatting, and run the quick Rust tests, or those whose name holds a word
check *words: build-tests
    @scripts/need rustfmt nextest
    cargo fmt --all --check
    {{ nextest }} --profile check "$@"

# Run every test, the browser tests included, and print each stage's time
test:
    @scripts/stages build-tests test-rust test-postgres prove test-fuzz tutorial-spa test-browser test-engines test-adapters

# Run the Rust tests, or those whose name holds a word
test-rust *words: build-tests
    @scripts/need postgres pgbouncer aiosmtpd openssl softhsm faketime nextest
    {{ nextest }} ${CROSSLOGIN_TEST_DATA:+--run-ignored all} "$@"
    cargo test --locked --doc --quiet -- "$@"

# Run the scenarios that can depend on the database again, on PostgreSQL
test-postgres *words: build-tests
    @scripts/need postgres nextest
    scripts/postgres with {{ nextest }} --profile postgres "$@"

# Build the container image, and log in against it. It compiles a release build
test-image: programs
    @scripts/need buildah
    scripts/test-image

# Run the browser tests; arguments go to Playwright
test-browser *arguments: build-tests spa tutorial-spa extension
    @scripts/need chromium headless-shell nginx caddy openssl jupyterlab jupyterhub authlib synapse apache oidc-agent
    @scripts/need traefik gitea oauth2-proxy
    npx playwright test --config e2e/browser "$@"

# Run the main journeys in Firefox and WebKit; arguments go to Playwright
test-engines *arguments: build-tests spa extension
    @scripts/need firefox webkit
    npx playwright test --config e2e/engines "$@"

# Install the packaged test build into stock projects, and log in to each; arguments go to Playwright
test-adapters *arguments: build-tests node-adapter extension
    @scripts/need chromium headless-shell wheel caddy openssl
    scripts/program "${CARGO_TARGET_DIR:-target}/programs/test" --test-build
    scripts/packages "${CARGO_TARGET_DIR:-target}/programs/test" dist/test
    scripts/stock-projects dist/test
    npx playwright test --config e2e/adapters "$@"

# Run the fuzzers' checks on their kept inputs, and on seeded changes to those
test-fuzz *words:
    @scripts/need rust node
    scripts/fuzz seeded "$@"

# Prove, for any number of sessions, that pairing and "known browsers only" stop every relay
prove:
    @scripts/need spass
    scripts/prove

# Fuzz the parsers and the roles: each target, or each that is named, for that many seconds
fuzz seconds="60" *targets:
    @scripts/need rust node c++
    @scripts/fuzz "$@"

# Measure a release build beside its limit and a peer. Parts: sqlite large postgres nodes logouts purge
bench rounds="5" *parts: programs spa node
    @scripts/need wrk postgres aiosmtpd
    cargo build --locked --release -p crosslogin-server
    @# Apart, or the server would get features that only the benchmark asks for.
    cargo build --locked --release -p bench
    taskset -c 1 "${CARGO_TARGET_DIR:-target}/release/bench" "$@"

# Check a server against docs/protocol.md; add --json for a report
conformance *arguments:
    @scripts/need rust
    @cargo run --locked --quiet --bin conformance -- "$@"

# Check formatting, lints and types
lint: lint-rust lint-scripts lint-wasm

# These sets of packages have the features that the tests build, so no dependency is compiled twice.
[private]
lint-rust $RUSTC_WORKSPACE_WRAPPER=(justfile_directory() / "scripts/rustc-clippy"):
    @scripts/need rust rustfmt clippy
    cargo fmt --all --check
    cargo build --locked {{ native }} --all-targets
    @# Without the tests, the joint credential's feature is off.
    cargo build --locked {{ native }}
    cargo build --locked -p demo-bindgen

[private]
lint-wasm:
    @scripts/need rust clippy
    scripts/cargo-wasm lint

[private]
lint-scripts: node-adapter
    @scripts/need rust shellcheck ruff mypy
    npx prettier --check --log-level warn '**/*.{js,mjs,ts,tsx,css,html}'
    npx eslint --max-warnings 0 .
    node --test --test-reporter=dot lint/*.test.js
    node server/web/vendor/build.js --check
    node lint/openapi-types.js --check
    npx tsc
    npx tsc --project tsconfig.node.json
    npx tsc --project adapters/node --noEmit
    shellcheck just .ci/run scripts/* examples/jupyterhub/start examples/recipes/gitea.sh
    scripts/check-licences
    scripts/check-library
    .tools/ruff/bin/ruff check --no-cache --quiet adapters e2e examples
    cd adapters/python && ../../.tools/mypy/bin/mypy --no-error-summary --cache-dir ../../.tools/mypy/cache

# Write the files that are made from the code
generate: node build-tests
    node server/web/vendor/build.js
    "${CARGO_TARGET_DIR:-target}/debug/crosslogin" openapi > docs/openapi.json
    node lint/openapi-types.js
    CROSSLOGIN_GENERATE=1 cargo test --locked --test scenarios the_code_and_the_help

# Format everything
format: node
    cargo fmt --all
    npx prettier --write --log-level warn '**/*.{js,mjs,ts,tsx,css,html}'

# Build the browser extension into extension/dist, and a zip
extension: node
    node extension/build.js

# Build the demo site's pages into demo-site/dist
spa:
    @scripts/need rust
    scripts/cargo-wasm
    cargo run --locked --quiet -p demo-bindgen -- target/wasm/wasm32-unknown-unknown/wasm/demo-spa.wasm demo-site/dist

# Build the Leptos tutorial into examples/leptos-spa/dist
tutorial-spa: spa
    cargo run --locked --quiet -p demo-bindgen -- target/wasm/wasm32-unknown-unknown/wasm/leptos-spa.wasm examples/leptos-spa/dist
    cp examples/spa/index.html examples/leptos-spa/dist/

[private]
build-tests: (programs "--all-targets")

[private]
programs *flags:
    @scripts/need rust
    cargo build --locked "$@"

[private]
node:
    @scripts/need node
    @[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci

# Only the types of the frameworks are needed, and not their native programs.
[private]
node-adapter: node
    @cd adapters/node && { [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --omit=optional; }
