#!/usr/bin/env bash
# Builds with ASan and UBSan in build-sanitize/, and runs the test suite. With --build, only builds.
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/install-packages.sh build test sanitize
cmake -B build-sanitize -G Ninja -DWEFT_SANITIZE=ON -DWEFT_STATIC=OFF \
  -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
cmake --build build-sanitize --parallel "$(nproc)"
[[ ${1:-} != --build ]] || exit 0

# A finding must not pass for the exit code of an ordinary failure. The fault tests preload a
# library ahead of ASan's.
export ASAN_OPTIONS=exitcode=99:verify_asan_link_order=0
export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
ctest --test-dir build-sanitize --parallel "$(nproc)" --output-on-failure
WEFT_BIN=$PWD/build-sanitize/bin /usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e
