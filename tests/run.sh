#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the unit and end-to-end tests.
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/install-packages.sh build test
cmake -B build -G Ninja -DWEFT_BUILD_TESTS=ON
cmake --build build --parallel "$(nproc)"
ctest --test-dir build --parallel "$(nproc)" --output-on-failure
# Debian's own Python is the one that sees Debian's packages.
WEFT_BIN=$PWD/build/bin /usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e
