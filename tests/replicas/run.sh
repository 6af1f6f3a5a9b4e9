#!/usr/bin/env bash
# Tests replicas against a one-host Ceph on 127.0.0.1, after installing what is missing. It builds
# the programs unless WEFT_BIN names their folder. Arguments go to pytest.
set -euo pipefail
[[ -z ${WEFT_BIN:-} ]] || WEFT_BIN=$(realpath "$WEFT_BIN")
cd "$(dirname "$0")/../.."

deploy/install-packages.sh replicas
if [[ -z ${WEFT_BIN:-} ]]; then
  deploy/install-packages.sh build test
  cmake -B build -G Ninja
  cmake --build build --parallel "$(nproc)" --target weft weftd
  WEFT_BIN=$PWD/build/bin
fi
WEFT_BIN=$WEFT_BIN PYTHONPATH=tests/e2e exec /usr/bin/python3 -m pytest -q tests/replicas "$@"
