#!/usr/bin/env bash
# Runs every test. Needs Rust and Python, and installs the rest under target/.
# The tests of the HTML map also need Chromium, and are skipped without it.
set -euo pipefail
cd "$(dirname "$0")"

cargo test --workspace --locked

[ -x target/venv/bin/pip ] || python3 -m venv target/venv
source target/venv/bin/activate
pip install --quiet --disable-pip-version-check -r requirements-dev.txt
maturin develop --quiet
GVD=${CARGO_TARGET_DIR:-target}/debug/gvd pytest "$@"
