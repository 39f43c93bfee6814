# Sourced by each program test, as: bash TEST.sh [EMULATOR] PROGRAM. It runs in a copy of the samples.
set -euo pipefail
command=("$@")
lodis() { "${command[@]}" "$@"; }
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$here"/../../examples/data/* "$scratch"
cd "$scratch"

fail() {
  echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

# expect CODE TEXT ARGUMENT...: the program exits with CODE, and prints TEXT somewhere.
expect() {
  local code=$1 text=$2 status=0 printed
  shift 2
  printed=$(lodis "$@" 2>&1) || status=$?
  [[ $status == "$code" && $printed == *"$text"* ]] ||
    fail "lodis $* should exit $code with '$text', but exits $status with: $printed"
}

# holds FILE TEXT: the file is TEXT.
holds() { [[ $(<"$1") == "$2" ]] || fail "$1 holds: $(<"$1")"; }
