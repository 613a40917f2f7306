#!/usr/bin/env bash
# Runs every test. Needs Rust.
set -euo pipefail
cd "$(dirname "$0")"

cargo test --workspace --locked
