#!/usr/bin/env bash
# Serves $WEFT_DB with the installed weftd, imports the sample pangenome, and exports it again.
#
#   deploy/check-main-job.sh tests/data/pangenome.gfa [HEALTH_COMMAND]
set -euo pipefail
sample=$1

coproc server { exec weftd --listen 127.0.0.1:0; }
pid=$!
trap 'kill "$pid"' EXIT
read -r _ _ address <&"${server[0]}"
unset WEFT_DB
export WEFT_SERVER=$address

WEFT_LISTEN=$address "${2:-true}"
weft import demo "$sample"
diff <(sort "$sample") <(weft export demo | sort)
weft export demo --region 'REF#0#chr1:1001-1400' | weft validate --strict -

trap - EXIT
kill "$pid"
wait "$pid"
