# bash run.sh SOURCE_DIR BUILD_DIR COMMAND PAGE...
# Runs COMMAND and the pages' shell blocks. Together they must print each line of the text blocks.
set -euo pipefail
source=$1 build=$2 command=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$source"
blocks() { awk -v fence='```'"$1" '/^```/ { inside = $0 == fence; next } inside' "${@:2}"; }
{ echo "$command"; blocks sh "${@:4}"; } > "$scratch/commands.sh"
blocks text "${@:4}" > "$scratch/shown.txt"

cd "$scratch"
ln -s "$source/examples" "$source/include" "$build"/tests/manual/*.cpp .
ln -s "$build" build
PATH=$build/bin:$PATH
# This test is itself a part of what these two do.
cmake() { :; }
ctest() { :; }
c++() { command $COMPILE "$@"; }
# `set -e` passes over a failure within a list, so each line is checked as a whole.
while read line <&3; do eval "$line" || { echo "FAILED: $line" >&2; exit 1; }; done 3< commands.sh |
  tee printed.txt
if grep -vxFf printed.txt shown.txt; then
  echo "FAILED: the manual shows the lines above, which were not printed"
  exit 1
fi
