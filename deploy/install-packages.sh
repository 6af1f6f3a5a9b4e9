#!/usr/bin/env bash
# Installs what is missing of the named groups in packages.txt, and starts no daemon.
#
#   deploy/install-packages.sh build test
set -euo pipefail

list=$(dirname "$0")/packages.txt
# A file here says that a package's headers have been unpacked, and lists them.
unpacked=/usr/local/share/weft-headers
policy=/usr/sbin/policy-rc.d

missing=()
missing_headers=()
for group in "$@"; do
  entries=$(awk -v heading="[$group]" '/^\[/ { on = $0 == heading; next } on && /^[a-z]/' "$list")
  if [[ -z $entries ]]; then
    echo "$list has no group [$group]" >&2
    exit 2
  fi
  while read -r package mark; do
    state=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
    if [[ $state == installed ]]; then
      continue
    elif [[ $mark != headers-only ]]; then
      missing+=("$package")
    elif [[ ! -s $unpacked/$package ]]; then
      missing_headers+=("$package")
    fi
  done <<<"$entries"
done
((${#missing[@]} + ${#missing_headers[@]} > 0)) || exit 0

echo "Installing ${missing[*]} ${missing_headers[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
scratch=$(mktemp -d)
own_policy=false
clean_up() {
  rm -rf "$scratch"
  if $own_policy; then "${as_root[@]}" rm -f "$policy"; fi
}
trap clean_up EXIT

# Packages ask this program before they start a daemon. One that is there already has the say.
if [[ ! -e $policy ]]; then
  own_policy=true
  printf '#!/bin/sh\nexit 101\n' >"$scratch/policy"
  "${as_root[@]}" install -m 755 "$scratch/policy" "$policy"
fi

"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends --no-remove "${missing[@]}"

for package in "${missing_headers[@]}"; do
  (cd "$scratch" && apt-get download -qq "$package" && dpkg-deb -x "$package"_*.deb "$package")
  (cd "$scratch/$package/usr" && find include -type f) >"$scratch/files"
  "${as_root[@]}" cp -R --preserve=mode "$scratch/$package/usr/include" /usr/local/
  "${as_root[@]}" install -D -m 644 "$scratch/files" "$unpacked/$package"
done
