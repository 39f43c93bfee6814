# What the files say reaches the goal, and oversized files are refused.
source "$(dirname "$0")/helpers.sh"

printf 'worker,task,cost\nal,a,1\nal,b,9\nbo,a,8\nbo,b,2\n' > costs.csv
expect 0 '"value":3,"lower_bound":3' match costs.csv --bipartite --weighted --json --certificate costs.json
expect 0 '"verified":true,"value":3,' verify costs.json --json
expect 1 'does not hold' verify costs.json --maximize
expect 0 '"value":17,"upper_bound":17' match costs.csv --bipartite --weighted --maximize --json
printf 'al,A,B\nbo,A\ncy,C,A\n' > choices.csv
expect 0 '"value":4,"lower_bound":4' match choices.csv --format ranks --json
printf 'a,b,-1\na,c,-2\n' > negative.csv
expect 0 '--most-edges' match negative.csv --weighted
printf 'reviewer,paper,bid\nal,1,yes\nal,2,conflict\n' > words.csv
expect 6 'paper 2 needs 1' match words.csv --bipartite --scores yes=1,conflict=no --second-least 1
printf 'p wcnf 1 2\n0.5 1 0\n0.25 -1 0\n' > decimals.wcnf
expect 0 '"value":0.5,' maxsat decimals.wcnf --json

# A huge number is a last resort, and only a word or inf forbids.
printf 'worker,job,cost\nAl,J1,1200000\nAl,J2,1500000\nBo,J1,0.30000000000000004\nBo,J2,1100000\n' > noisy.csv
expect 0 '"value":1500000.3,' match noisy.csv --bipartite --weighted --least 1 --json
printf 'a,b,0.25\nc,d,-1e30\n' > huge.csv
expect 0 '"value":0.25,"upper_bound":0.25' match huge.csv --weighted --json
expect 0 '"value":-999999999999999999999999999999.75,' match huge.csv --weighted --most-edges --json
last_resort() { printf 'worker,job,cost\nAl,J1,0.125\nAl,J2,%s\nBo,J1,0.5\nBo,J2,%s\n' "$@" > huge.csv; }
huge=(match huge.csv --bipartite --weighted --least 1)
last_resort 7.75 1.8e308
expect 0 '"value":8.25,"lower_bound":8.25,"optimal":true' "${huge[@]}" --json
last_resort 999999999999999999 999999999999999999
expect 0 '"value":999999999999999999.125,"lower_bound":999999999999999999.125,"optimal":true' \
  "${huge[@]}" --json --certificate huge.json --output plan.csv --dot plan.dot
holds plan.csv $'worker,job,weight\nAl,J1,0.125\nBo,J2,999999999999999999'
grep -q 'value 999999999999999999.125, lower' plan.dot || fail "the picture has other figures"
expect 0 '999999999999999999.125 (verified, optimal)' verify huge.json
last_resort 1e18 1e300
expect 0 '"value":1000000000000000000.5,' "${huge[@]}" --json
last_resort inf conflict
expect 6 '"shortfall":2,' "${huge[@]}" --json
printf 'a b 2305843009213693952\nc d 2305843009213693951\n' > heavy.txt
expect 0 '"value":4611686018427387903,' match heavy.txt --weighted --json --certificate heavy.json
expect 0 '"verified":true' verify heavy.json --json

# A certificate of version 2 is held to what release 2 read: no edge for 1e30, and no vertex 5.
printf 'p edge 5 2\ne 1 2 -1e30\ne 3 4 0.5\n' > old.col
printf '{"format": "lodis-certificate", "version": 2, "problem": {"command": "match", "input": "old.col",
  "weighted": "true"}, "value": 5, "upper_bound": 5, "chosen": [0], "owner": [null], "layer": [],
  "charge_order": [0, 1, 2, 3], "group": [], "denominator": 1, "priced_sets": [], "inequalities": [],
  "vertex_prices": [], "odd_sets": [], "innermost": [], "teeth": [], "tree": []}' > old.json
expect 0 '"verified":true,"value":0.5,' verify old.json --json
sed -i 's/"version": 2/"version": 3/' old.json
expect 1 'does not hold' verify old.json
sed -i 's/"version": 3/&, "first_version": 2/' old.json
expect 0 '"verified":true,"value":0.5,' verify old.json --json

# A certificate of version 1 keeps its sense, and says so if release 1 misread the file.
old_proof() {
  printf '{"format": "lodis-certificate", "version": 1, "problem": {"command": "match", "input": "%s",
    "weighted": "true"}, "value": 9, "upper_bound": 9, "chosen": [0], "owner": [null], "layer": [],
    "charge_order": [], "group": [], "denominator": 1, "priced_sets": []}' "$1" > old.json
}
printf 'u,v,cost\na,b,9\n' > cost.csv && old_proof cost.csv
expect 0 '"verified":true,"value":9,"upper_bound":9' verify old.json --json
printf 'u,v,w,conflict\na,b,9,yes\n' > conflict.csv && old_proof conflict.csv
expect 1 'now reads differently' verify old.json

printf 'u,v\nLan,Minh\nHoa,Minh' > held_back.csv
expect 0 '"vertex_count":3' match held_back.csv --encoding windows-1258 --json
printf '\xc0,b\n\xc0,c\n' > cyrillic.csv
printf 'А,2\n' > limits.csv
expect 0 '"value":2,' match cyrillic.csv --encoding windows-1251 --capacities limits.csv --json
printf '{"format": "lodis-instance", "version": 1, "edges": [["a\xc2\xa0b", "c"], ["a\\u00A0b", "d"]],
  "default": {"kind": "capacity", "limit": 1}}' > escapes.json
expect 0 '"value":1,' solve escapes.json --json

if command -v xz > /dev/null && [[ $(lodis match --help) == *'or xz'* ]]; then
  xz -k wishes.wcnf
  expect 0 '"assignment":[1,2,-3]' maxsat wishes.wcnf.xz --json
  head -c 60 wishes.wcnf.xz > cut.xz
  expect 3 'the xz data is cut off' maxsat cut.xz
fi
{ echo 1 2; head -c 34000000 /dev/zero | tr '\0' 7; } | gzip -1 > long.gz
expect 3 'long.gz:2: this line is longer than the limit' match long.gz
