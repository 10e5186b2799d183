#!/usr/bin/env bash
# Runs `just`, after installing it into .tools if it is missing.
set -eu
cd "$(dirname "$0")"
PATH="$PATH:$PWD/.tools/bin"
found=$(command -v just || true)
# With . on the PATH, this script finds itself.
if [ -z "$found" ] || [ "$found" -ef ./just ]; then
    found=.tools/bin/just
    if [ ! -x "$found" ]; then
        echo "Installing just into .tools" >&2
        # pip has it prebuilt; Cargo takes minutes.
        python3 -m pip install --quiet --only-binary :all: --upgrade --target .tools rust-just==1.59.0 2>/dev/null ||
            cargo install --locked --root .tools just@1.59.0
    fi
fi
exec "$found" "$@"
