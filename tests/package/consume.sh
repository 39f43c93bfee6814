# bash consume.sh installed|fetched SOURCE_DIR BUILD_DIR
# Builds the README's first program outside the checkout, and compares what it prints.
set -euo pipefail
way=$1 source=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$source/tests/package/CMakeLists.txt" "$build/readme/main.cpp" .

if [[ $way == installed ]]; then
  cmake --install "$build" --prefix prefix > /dev/null
  prefix/bin/lodis --version
  options=(-DCMAKE_PREFIX_PATH="$scratch/prefix")
elif [[ -e $source/.git ]]; then
  options=(-DLODIS_URL="file://$source" -DLODIS_COMMIT="$(git -C "$source" rev-parse HEAD)")
else
  options=(-DLODIS_FOLDER="$source")
fi
cmake -B build "${options[@]}"
cmake --build build
build/consumer | diff - "$build/readme/output.txt"
[[ $(find build -name '*.o' | wc -l) == 1 ]]  # nothing else was built
