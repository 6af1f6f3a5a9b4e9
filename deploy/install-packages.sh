#!/usr/bin/env bash
# Installs what is missing of the named groups in packages.txt.
#
#   deploy/install-packages.sh build test
set -euo pipefail

list=$(dirname "$0")/packages.txt
missing=()
for group in "$@"; do
  packages=$(awk -v heading="[$group]" '/^\[/ { on = $0 == heading; next } on && /^[a-z]/' "$list")
  if [[ -z $packages ]]; then
    echo "$list has no group [$group]" >&2
    exit 2
  fi
  for package in $packages; do
    state=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
    [[ $state == installed ]] || missing+=("$package")
  done
done
((${#missing[@]} > 0)) || exit 0

echo "Installing ${missing[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
