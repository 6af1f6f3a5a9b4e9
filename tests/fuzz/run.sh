#!/usr/bin/env bash
# Fuzzes parsers under ASan and UBSan, one after another.
#
#   tests/fuzz/run.sh [SECONDS [TARGET...]]      by default 300 seconds for each of all targets
#
# Inputs that it has learned, logs and findings are kept in build-sanitize/fuzz/.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-300}
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=(gfa gfa2 gaf1999 vgp solid-gff fasta fastq caf bnx sam bed request tile)

[[ -n ${FUZZ_WITHOUT_BUILDING:-} ]] || tests/sanitize.sh --build
failed=0
for target in "${targets[@]}"; do
  work=build-sanitize/fuzz/$target
  mkdir -p "$work/inputs"
  command=("build-sanitize/bin/fuzz_$target" "$work/inputs")
  [[ -x ${command[0]} ]] || command=(build-sanitize/bin/fuzz_import "$work/inputs" tests/data)
  if FUZZ_FORMAT=$target "${command[@]}" -max_total_time="$seconds" -max_len=4096 -timeout=60 \
    -artifact_prefix="$work/" >"$work/log" 2>&1; then
    echo "$target: $(tail -n 1 "$work/log")"
  else
    echo "$target: a finding; see $work/log"
    failed=1
  fi
done
exit "$failed"
