#!/usr/bin/env bash
# tests/fuzz/run.sh [SECONDS [READER...]]: fuzzes each reader, by default for five minutes.
# Findings and logs go to build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-300}
readers=("${@:2}")
((${#readers[@]})) ||
  readers=(any matrix ranks contacts capacities pairs instance certificate cnf mtx metis hmetis dimacs hif
    hyperedges)

cmake -B build-fuzz -DCMAKE_CXX_COMPILER="${CXX:-clang++-19}" -DLODIS_BUILD_FUZZERS=ON \
  -DLODIS_BUILD_TESTS=OFF -DLODIS_BUILD_EXAMPLES=OFF
cmake --build build-fuzz

fuzz() {
  mkdir -p "build-fuzz/corpus/$2"
  LODIS_FUZZ_READER=$2 build-fuzz/bin/lodis_fuzzer -max_total_time="$1" -timeout=10 \
    -artifact_prefix="build-fuzz/$2-" "build-fuzz/corpus/$2" examples/data tests/fuzz/seeds \
    2> "build-fuzz/$2.log" || { echo "$2: FAILED, see build-fuzz/$2.log"; return 1; }
  echo "$2: $(tail -n 1 "build-fuzz/$2.log")"
}
export -f fuzz
printf '%s\n' "${readers[@]}" | xargs -P "$(nproc)" -n 1 bash -c 'fuzz "$@"' fuzz "$seconds"
