# Each command gives the right answer from its flags.
source "$(dirname "$0")/helpers.sh"

expect 0 '"value":3,"upper_bound":3,"optimal":true' match bowtie.txt --json
expect 0 '"value":8,' match bowtie.txt --capacity 2 --json
expect 0 '"value":0,' match bowtie.txt --capacity 0 --json
expect 0 '"value":8.5,' match bids.csv --bipartite --weighted --json
expect 0 '"value":10.5,' match bids.csv --bipartite --weighted --first-capacity 2 --json
expect 0 '"chosen":[["R1","Flows"],["R2","Blossoms"],["R3","Clauses"]]' match bids.csv --weighted --json
printf 'name;capacity\nhub;4\n' > limits.csv
expect 0 '"value":6,' match bowtie.txt --capacities limits.csv --json
expect 0 '"value":4,' timed meetings.csv --json
expect 0 '"value":2,' timed meetings.csv --resolution 86400 --json
expect 0 '"assignment":[1,2,-3]' maxsat wishes.wcnf --json
expect 0 '"chosen_names":["bowl","tile","spindle"]' solve workshop.json --json

for name in fixed-order greedy ordered-approx decom-approx bipartite-approx; do
  expect 0 "\"method\":\"$name\"" match bids.csv --algorithm $name --json
  expect 0 "$name" match bowtie.txt --algorithm all
done
expect 3 'odd cycle' match bowtie.txt --algorithm bipartite-approx
expect 3 'cannot heed weights' match bids.csv --weighted --algorithm greedy

gzip -k bowtie.txt
expect 0 '"value":3,' match - --json < bowtie.txt.gz
head -c 40 bowtie.txt.gz > cut.gz
expect 3 'cut off' match cut.gz
printf '\xc0 \xc1\n' > cyrillic.txt
expect 0 '[["А","Б"]]' match cyrillic.txt --encoding windows-1251 --json
cp bowtie.txt узел.txt
expect 0 '"value":3,' match узел.txt --output ответ.csv --certificate 证明.json --json
[[ -s ответ.csv ]] || fail 'a path beyond ASCII was not written'
expect 0 '"verified":true' verify 证明.json --json
expect 3 'missing.txt: cannot be opened' match missing.txt
expect 2 'not a whole number' match bowtie.txt --capacity -1
expect 2 'need --bipartite' match bowtie.txt --first-capacity 2
expect 2 'no command'
expect 0 '--capacities' match --help

# A work limit repeats, and the log says who has done what.
awk 'BEGIN { for (i = 0; i < 1500; ++i) { x = (x * 1103 + 12345) % 65537; printf "%d%s", x % 250, i % 3 < 2 ? " " : "\n" } }' > triples.txt
limited=(match triples.txt --format hyperedges --work-limit 0.02)
expect 0 '(work limit)' "${limited[@]}" --threads 1 --output first.csv
expect 0 'LP iterations' "${limited[@]}" --threads 2 --output second.csv --verbose
cmp first.csv second.csv
expect 0 '"bound_by":"branch and cut","workers":[{"name":' "${limited[@]}" --json --verbose
