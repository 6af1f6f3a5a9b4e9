#!/usr/bin/env bash
# Installs what is missing, builds Weft, imports a small pangenome and exports a region of it.
set -euo pipefail
cd "$(dirname "$0")/.."

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

deploy/install-packages.sh build
# The tests need more packages, so a first build leaves them out.
[[ -f build/build.ninja ]] || cmake -B build -G Ninja -DWEFT_BUILD_TESTS=OFF
cmake --build build --parallel "$(nproc)" --target weft weftd

# Whatever server or store the shell points at, the sample goes into ./weft.db.
unset WEFT_SERVER WEFT_DB
show build/bin/weft import demo tests/data/pangenome.gfa --replace
show build/bin/weft list
show build/bin/weft export demo --region 'REF#0#chr1:1001-1400'

cat <<'NEXT'

That was one region with every haplotype, each under its own name and coordinates. Try next:

  export PATH=$PWD/build/bin:$PATH
  weft paths demo                                   # the haplotypes
  weft haplotypes demo --region chr1:1001-1400      # the distinct alleles, and who carries them
  weft import mine my-graph.gfa.gz                  # your own graph
  weftd --db weft.db &                              # serve the store ...
  weft --server 127.0.0.1:7411 list                 # ... and query it over the network
NEXT
