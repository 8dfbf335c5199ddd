# shellcheck shell=bash
# The Debian packages that the project needs, and how to get them.

# shellcheck disable=SC2034  # The scripts that source this file use the lists.
build_packages=(g++ cmake make ninja-build ccache mold libdeal.ii-dev openmpi-bin libhwy-dev
  libeigen3-dev zlib1g-dev libtiff-dev libpng-dev libcli11-dev nlohmann-json3-dev
  libmuparser-dev libmumps-dev libmetis-dev libopenblas0-serial gmsh)
# shellcheck disable=SC2034
test_packages=(libgtest-dev python3 python3-meshio python3-pil python3-tifffile)

# Installs those of its arguments that are missing. Off Debian it can only name them.
require_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed. Needed are the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "These packages are missing, and installing them needs root: ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
