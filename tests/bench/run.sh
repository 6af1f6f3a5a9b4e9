#!/usr/bin/env bash
# Builds Weft and runs the benchmark. docs/performance.md describes it; --help lists the options.
set -euo pipefail
cd "$(dirname "$0")/../.."

deploy/install-packages.sh build test bench
cmake -B build -G Ninja -DWEFT_BUILD_TESTS=ON >/dev/null
cmake --build build --parallel "$(nproc)" --target weft weftd make_pangenome time_calls
PATH=$PWD/build/bin:$PATH exec /usr/bin/python3 tests/bench/benchmark.py "$@"
