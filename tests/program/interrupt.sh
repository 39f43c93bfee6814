# Ctrl-C, SIGTERM and SIGHUP print the best answer so far, and write its certificate.
source "$(dirname "$0")/helpers.sh"

# Random triples, too many for the value to meet the bound.
awk 'BEGIN { for (i = 0; i < 9000; ++i) { x = (x * 1103 + 12345) % 65537; printf "%d%s", x % 1500, i % 3 < 2 ? " " : "\n" } }' > triples.txt
for signal in INT TERM HUP; do
  status=0
  timeout --preserve-status -s $signal -k 60 2 env --default-signal=HUP "${command[@]}" match triples.txt \
    --format hyperedges --time-limit 1000 --json --certificate $signal.json > answer.json 2> errors.txt ||
    status=$?
  [[ $status == 130 ]] || fail "exit code $status after SIG$signal"
  grep -q '"optimal":false,.*"stopped":"stop requested"' answer.json || fail "$(<answer.json)"
  holds errors.txt ''
  expect 0 '"verified":true' verify $signal.json --json
done
