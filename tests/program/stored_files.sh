# Files of every released format version still open and verify. Never change those in tests/data.
source "$(dirname "$0")/helpers.sh"

for proof in "$here"/../data/version-*/*.proof.json; do
  expect 0 '"verified":true' verify "$proof" --json
done
expect 0 '"value":10,' solve "$here/../data/version-1/workshop.json" --json
