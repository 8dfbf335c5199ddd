#!/usr/bin/env bash
# Runs the README's commands on the committed tree in a fresh root of a Debian release. As root:
#
#   cmake/test_in_debian_root.sh experimental /var/tmp/exp   # sid with the next deal.II and Trilinos
#   cmake/test_in_debian_root.sh sid /var/tmp/sid            # Debian unstable
#   cmake/test_in_debian_root.sh trixie /var/tmp/trixie      # Debian 13, with deal.II 9.6
#   cmake/test_in_debian_root.sh bookworm /var/tmp/bookworm  # Debian 12, with deal.II 9.4
#
# The root takes about 5 GB, and is used again if it exists.
set -euo pipefail
if (($# != 2 || EUID != 0)); then
  echo "Usage, as root: $0 RELEASE DIRECTORY" >&2
  exit 2
fi
root=$(realpath -m "$2")
cd "$(dirname "$0")/.."
source cmake/packages.sh
require_packages debootstrap git

[[ -e $root/etc/debian_version ]] || debootstrap --variant=minbase "${1/experimental/sid}" "$root"
if [[ $1 == experimental ]]; then
  sed 's/ sid / experimental /' "$root/etc/apt/sources.list" >"$root/etc/apt/sources.list.d/experimental.list"
  printf '%s\n' "Package: src:deal.ii src:trilinos" "Pin: release a=experimental" "Pin-Priority: 900" \
    >"$root/etc/apt/preferences.d/experimental"
fi
# A new root has no list of hosts, and each mpirun would wait for a name server to find localhost.
echo "127.0.0.1 localhost $HOSTNAME" >"$root/etc/hosts"
mkdir -p "$root/src"
git archive HEAD | tar -x -m -C "$root/src"

# The mounts that MPI needs live in a namespace of their own, and vanish with it.
# shellcheck disable=SC2016
unshare --mount bash -ec '
  mount -t proc proc "$1/proc"
  mount --rbind /sys "$1/sys"
  mount --rbind /dev "$1/dev"
  chroot "$1" env LC_ALL=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
    bash -ec "/src/cmake/quickstart.sh demo; /src/cmake/quickstart.sh test"' - "$root"
