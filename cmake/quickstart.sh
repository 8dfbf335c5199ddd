#!/usr/bin/env bash
# Installs what is missing, builds in build/, and runs the demo or the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source cmake/packages.sh

build=${DOGIP_BUILD_DIR:-build}

# Configures with its other arguments, and builds the targets in its first.
build_targets() {
  local targets generator=() jobs
  read -ra targets <<<"$1"
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S . -B "$build" "${generator[@]}" "${@:2}"
  # A file that includes deal.II takes up to about 2.5 GB to compile.
  jobs=$(awk -v cores="$(getconf _NPROCESSORS_ONLN)" \
    '/MemTotal/ { n = int($2 / 2.5e6); print n < 1 ? 1 : n < cores ? n : cores }' /proc/meminfo) || jobs=2
  cmake --build "$build" --parallel "$jobs" --target "${targets[@]}"
}

demo() {
  require_packages "${build_packages[@]}"
  build_targets dogip-solve "$@"
  mkdir -p "$build/demo"
  cp applications/demo/heat_sink.prm "$build/demo"
  gmsh -3 -v 2 applications/demo/heat_sink.geo -o "$build/demo/heat_sink.msh"
  # The settings of Open MPI 4, 5 and 6 for containers and for machines with one core.
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_mapby=:oversubscribe \
    mpirun -n 2 "$build/bin/dogip-solve" "$build/demo/heat_sink.prm"
  echo
  echo "Open $build/demo/heat_sink.vtu in ParaView."
}

run_tests() {
  require_packages "${build_packages[@]}" "${test_packages[@]}"
  build_targets "all dogip_tests" "$@"
  ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel 2
}

case ${1:-} in
  demo) demo "${@:2}" ;;
  test) run_tests "${@:2}" ;;
  *)
    echo "Usage: $0 demo|test [options for CMake]" >&2
    exit 2
    ;;
esac
