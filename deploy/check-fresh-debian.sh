#!/usr/bin/env bash
# Tries the committed state of this checkout on a fresh Debian 12.
set -euo pipefail

usage() {
  cat >&2 <<'USAGE'
usage: deploy/check-fresh-debian.sh [--work DIR] [--ccache DIR] [--packages DIR] [STAGE...]

Stages, by default "readme deb image". Each starts from its own copy of one debootstrap.
  bootstrap  Only make that debootstrap, if it is missing.
  configure  Install the build and test packages and configure a git clone, but compile nothing.
  readme     Run the README's two commands in a git clone, then make the packages there.
  deb        Install weft, run the main job and remove it; build a consumer of libweft-dev.
  image      Build the Dockerfile with buildah, and run the main job in the image.

  --work DIR      Where all of it stays (build-fresh). It takes several GB.
  --ccache DIR    Share this compiler cache with the builds.
  --packages DIR  Ready packages: for "deb", and for "image" in place of its build stage.
USAGE
  exit 2
}

repo=$(realpath "$(dirname "$0")/..")
work=$repo/build-fresh
ccache=
packages=
stages=()
while (($# > 0)); do
  case $1 in
    --work) work=$(realpath -m "${2:?}") && shift ;;
    --ccache) ccache=$(realpath -e "${2:?}") && shift ;;
    --packages) packages=$(realpath -e "${2:?}") && shift ;;
    bootstrap | configure | readme | deb | image) stages+=("$1") ;;
    *) usage ;;
  esac
  shift
done
((${#stages[@]} > 0)) || stages=(readme deb image)
((EUID == 0)) || { echo "$0 needs root" >&2 && exit 2; }
base=$work/base

# Runs a command in namespaces of its own, so that no mount or process outlives it.
isolated() { unshare --mount --propagation private --pid --fork --kill-child --mount-proc "$@"; }

# inside ROOT SCRIPT
inside() {
  # shellcheck disable=SC2016
  isolated bash -euc '
    root=$1 ccache=$2
    mount --bind "$root" "$root"
    mount -t proc proc "$root/proc"
    mount -t tmpfs tmpfs "$root/dev/shm"
    mount -t devpts -o newinstance,ptmxmode=0666 devpts "$root/dev/pts"
    [[ -z $ccache ]] || mount --bind --mkdir "$ccache" "$root/root/.cache/ccache"
    exec chroot "$root" env -i HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
      PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin bash -euxo pipefail -c "$3"
  ' inside "$1" "$ccache" "$2"
}

fresh_copy() {
  rm -rf --one-file-system "$1"
  cp -a --reflink=auto "$base" "$1"
}

host_mirror() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Codename: bookworm' | sed -n 1p
}

bootstrap() {
  [[ ! -d $base ]] || return 0
  "$repo/deploy/install-packages.sh" fresh
  local mirror file
  mirror=$(host_mirror)
  [[ -n $mirror ]] || { echo "apt knows no Debian 12 mirror; run apt-get update" >&2 && exit 1; }
  mkdir -p "$work"
  rm -rf --one-file-system "$base.partial"
  isolated debootstrap --variant=minbase bookworm "$base.partial" "$mirror"
  rm -f "$base.partial"/etc/apt/sources.list "$base.partial"/var/cache/apt/archives/*.deb
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources} \
    /etc/apt/apt.conf /etc/apt/apt.conf.d/* /etc/resolv.conf /etc/hosts; do
    # Hooks would call programs that only the host has.
    if [[ -f $file ]] && ! grep -qE -- '-(Invoke|Install-Pkgs)' "$file"; then
      cp -L --remove-destination --parents "$file" "$base.partial"
    fi
  done
  mv "$base.partial" "$base"
}

# The clone has the checkout's own path, so that a shared compiler cache finds its entries.
fresh_clone() {
  fresh_copy "$work/readme"
  git clone --quiet --no-hardlinks "$repo" "$work/readme$repo"
}

configure() {
  fresh_clone
  inside "$work/readme" "cd ${repo@Q}
    deploy/install-packages.sh build
    cmake -B build -G Ninja -DWEFT_BUILD_TESTS=OFF
    deploy/install-packages.sh build test package
    cmake -B build -G Ninja -DWEFT_BUILD_TESTS=ON"
}

readme() {
  fresh_clone
  inside "$work/readme" "cd ${repo@Q}
    deploy/quickstart.sh
    tests/run.sh
    deploy/install-packages.sh package
    cpack --config build/CPackConfig.cmake -B /packages"
}

# Gathers what the main job needs in a folder.
stage_job() {
  mkdir -p "$1"
  install -m 644 "$repo/deploy/check-main-job.sh" "$repo/tests/data/pangenome.gfa" "$1"
}

deb() {
  fresh_copy "$work/deb"
  stage_job "$work/deb/job"
  cp -R "${packages:-$work/readme/packages}"/*.deb "$repo/tests/consumer" "$work/deb/job"
  inside "$work/deb" '
    apt-get update -qq
    apt-get install -y -qq --no-install-recommends /job/weft_*.deb
    runuser -u weft -- env WEFT_DB=/var/lib/weft bash /job/check-main-job.sh /job/pangenome.gfa
    apt-get purge -y -qq weft
    test ! -e /usr/bin/weftd
    test -d /var/lib/weft/graphs/demo

    apt-get install -y -qq --no-install-recommends /job/libweft-dev_*.deb cmake g++ ninja-build
    cmake -S /job/consumer -B /job/build -G Ninja
    cmake --build /job/build'
}

local_buildah() {
  isolated env BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker TMPDIR="$work/image" \
    buildah --root "$work/image/root" --runroot "$work/image/run" --storage-driver vfs "$@"
}

image() {
  "$repo/deploy/install-packages.sh" fresh
  rm -rf --one-file-system "$work/image"
  stage_job "$work/image/job"
  git clone --quiet "$repo" "$work/image/context"
  local container options=()
  container=$(local_buildah from scratch)
  local_buildah add --quiet "$container" "$base" /
  local_buildah commit --quiet --rm "$container" weft-base

  [[ -z $ccache ]] || options+=(--volume "$ccache:/ccache" --build-arg CCACHE_DIR=/ccache)
  if [[ -n $packages ]]; then
    install -D -m 644 -t "$work/image/built/packages" "$packages"/*.deb
    options+=(--build-context "build=$work/image/built")
  fi
  local_buildah build --pull-never --build-arg BASE=weft-base "${options[@]}" --tag weft \
    "$work/image/context"
  container=$(local_buildah from --pull-never weft)
  # shellcheck disable=SC2016
  local_buildah run --volume "$work/image/job:/job:ro" "$container" -- bash -c \
    '((EUID != 0)) && bash /job/check-main-job.sh /job/pangenome.gfa weft-health'
}

bootstrap
for stage in "${stages[@]}"; do
  "$stage"
  echo "passed: $stage"
done
