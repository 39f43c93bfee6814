# Files are written whole or not at all, and certificates are checked.
source "$(dirname "$0")/helpers.sh"

mkdir out
expect 0 optimal match bids.csv --bipartite --weighted --output out/a.csv --certificate out/proof.json --dot out/a.dot
holds out/a.csv $'reviewer,paper,weight\nR1,Flows,2.5\nR2,Blossoms,3\nR3,Clauses,3'
grep -q 'label="Blossoms' out/a.dot || fail "the picture lacks a vertex"
expect 0 'verified, optimal' verify out/proof.json
(cd out && expect 0 '"verified":true' verify proof.json --json)
expect 1 'does not hold: the certificate proves' verify out/proof.json --capacity 2
expect 1 '(R1) rejects' verify out/proof.json --first-capacity 0
sed 's/R1,Clauses,1/R1,Clauses,9/' bids.csv > changed.csv
expect 1 'does not hold' verify out/proof.json changed.csv
expect 3 'lodis verify CERTIFICATE' verify bids.csv out/proof.json
sed 's/"weighted"/"output"/' out/proof.json > out/sly.json
expect 3 'no part of a problem' verify out/sly.json

expect 0 falsified maxsat wishes.wcnf --output wishes.out
holds wishes.out $'o 3\ns OPTIMUM FOUND\nv 110'

expect 2 'named twice' match bids.csv --output ./bids.csv
expect 4 'cannot be written' match bids.csv --output nowhere/a.csv
if [[ -w /dev/full ]]; then expect 4 'No space left' match bids.csv --output /dev/full; fi
echo precious > kept.csv
(ulimit -f 0 && expect 4 'kept.csv: cannot be written' match bids.csv --output kept.csv)
holds kept.csv precious
[[ -z $(find . -name '.lodis-*') ]] || fail "a draft was left behind"

# Odd sets, branches and a formula's rows all come back from a file.
printf 'a b 4\nb c 4\nc a 4\nc d 1\n' > triangle.txt
awk 'BEGIN { for (i = 0; i < 600; ++i) { x = (x * 1103 + 12345) % 65537; printf "%d%s", x % 61, i % 6 < 5 ? " " : "\n" } }' > sets.txt
printf 'p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n' > square.cnf
round_trip() {
  expect 0 optimal "${@:2}" --certificate trip.json
  grep -q "$1" trip.json || fail "the proof of ${*:2} has no $1"
  expect 0 'verified, optimal' verify trip.json
}
round_trip '"parent"' match triangle.txt --weighted
round_trip '"branch"' match sets.txt --format hyperedges
round_trip '"stated"' maxsat square.cnf
sed -i 's/"stated"/"guess"/' trip.json
expect 3 "unknown word 'guess'" verify trip.json

# A closed pipe or an appended log loses nothing, and a name stays text.
seq 60000 | paste - - > pairs.txt
lodis match pairs.txt --output - --certificate piped.json | head -1 > first.txt
holds first.txt u,v
expect 0 'verified, optimal' verify piped.json
echo earlier > log.txt
lodis match bowtie.txt --output /dev/stdout >> log.txt
[[ $(head -2 log.txt) == $'earlier\nu,v' ]] || fail "the log holds: $(<log.txt)"
printf 'u,v\n"a\nvalue        99",\033[2Jb\n' > forged.csv
expect 0 'a?value        99 - ?[2Jb' match forged.csv
{ head -c 20000 /dev/zero | tr '\0' n; echo ' b'; } > long.txt
expect 0 optimal match long.txt --dot long.dot
(($(wc -c < long.dot) < 2000)) || fail "the picture has the whole of a very long name"

# The path a-b-c-d has the most edges at a weight of 2, which no edit turns into the greatest weight.
printf 'a b 1\nb c 100\nc d 1\n' > path.txt
expect 0 optimal match path.txt --weighted --most-edges --certificate most.json --vipr most.vipr
grep -qx 'RTP range -2 -2' most.1.vipr && grep -q '^priority1 G 2 ' most.vipr || fail "$(<most.vipr)"
expect 0 'verified, optimal' verify most.json --vipr again.vipr
cmp most.vipr again.vipr
expect 1 'does not hold' verify most.json --ignore-stored --weighted
cp "$here"/../data/forged/* .
expect 1 'does not hold: the certificate proves' verify weight-from-edges.proof.json
expect 1 'is not verified: ' verify most.json --effort 0
echo '{"format": "lodis-instance", "version": 1, "edges": [["hub"], ["hub"], ["hub"]], "vertices":
  {"hub": {"kind": "graphic", "links": {"0": [1, 2], "1": [2, 3], "2": [3, 1]}}}}' > cycle.json
expect 3 '(hub) is not a list of linear constraints' solve cycle.json --vipr cycle.vipr
printf 'u,v\nb,c\n' > known.csv
expect 0 optimal match path.txt --weighted --debug-solution known.csv

# A file that claims to be old cannot choose the reading of a problem that the user states.
printf 'a b 3\nc d 1e18\n' > dear.txt
echo '{"format": "lodis-certificate", "version": 3, "first_version": 2, "value": 3, "bound": 3,
  "problem": {"command": "match", "input": "dear.txt", "minimize": "true", "weighted": "true"},
  "shortfall": 0, "least_shortfall": 0, "missing_edges": 0, "chosen": [0],
  "priorities": [{}, {}, {"vertex_prices": [0, 0, 0, 0]}]}' > aged.json
expect 0 'as release 2 read the input' verify aged.json
expect 1 'does not hold' verify aged.json --ignore-stored --weighted --minimize
