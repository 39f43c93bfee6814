# Ctrl-C, SIGTERM and SIGHUP print the best answer so far, and write its certificate.
source "$(dirname "$0")/helpers.sh"

# Random triples, too many for the value to meet the bound.
awk 'BEGIN { for (i = 0; i < 9000; ++i) { x = (x * 1103 + 12345) % 65537; printf "%d%s", x % 1500, i % 3 < 2 ? " " : "\n" } }' > triples.txt
for signal in INT TERM HUP; do
  status=0
  timeout --preserve-status -s $signal -k 60 2 env --default-signal=HUP,INT "${command[@]}" match triples.txt \
    --format hyperedges --time-limit 1000 --json --certificate $signal.json > answer.json 2> errors.txt ||
    status=$?
  [[ $status == 130 ]] || fail "exit code $status after SIG$signal"
  grep -q '"optimal":false,.*"stopped":"stop requested"' answer.json || fail "$(<answer.json)"
  holds errors.txt ''
  expect 0 '"verified":true' verify $signal.json --json
done

# The same for a formula, whose hard clauses an assignment must first be found for.
awk 'BEGIN { for (i = 0; i < 9000; ++i) { x = (x * 1103 + 12345) % 65537
  if (i % 3 == 0) printf "%s ", i < 900 ? "h" : 1 + x % 9
  printf "%d%s", (1 + x % 300) * (x % 7 < 3 ? -1 : 1), i % 3 < 2 ? " " : " 0\n" } }' > clauses.wcnf
for signal in INT TERM; do
  status=0
  timeout --preserve-status -s $signal -k 60 2 "${command[@]}" maxsat clauses.wcnf --time-limit 1000 \
    --output $signal.out --certificate $signal.json > answer.txt || status=$?
  [[ $status == 130 ]] || fail "exit code $status after SIG$signal"
  grep -q '(stop requested)' answer.txt || fail "$(<answer.txt)"
  # The cost of the assignment that was written, which must satisfy every hard clause.
  cost=$(awk '$1 == "v" { v = $2 } FILENAME ~ /wcnf/ { holds = 0
    for (i = 2; i < NF; ++i) holds += substr(v, $i < 0 ? -$i : $i, 1) == ($i > 0 ? "1" : "0")
    if (!holds) cost += $1 == "h" ? 1e6 : $1 } END { print cost }' $signal.out clauses.wcnf)
  [[ $(head -2 $signal.out) == "o $cost"$'\ns SATISFIABLE' ]] || fail "it costs $cost: $(<$signal.out)"
  grep -q "^falsified  *$cost\$" answer.txt || fail "$(<answer.txt)"
  expect 0 '"verified":true' verify $signal.json --json
done
