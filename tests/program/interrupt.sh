# Ctrl-C prints the best answer so far, and writes its certificate.
source "$(dirname "$0")/helpers.sh"

# The Fano plane: its value 1 never meets its bound 2.
printf '1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n' > fano.txt
status=0
timeout --preserve-status --foreground -s INT -k 60 3 "$program" match fano.txt --format hyperedges \
  --time-limit 1000 --json --certificate proof.json > answer.json 2> errors.txt || status=$?
[[ $status == 130 ]] || fail "exit code $status"
grep -q '"value":1,"upper_bound":2,.*"stopped":"stop requested"' answer.json || fail "$(<answer.json)"
holds errors.txt ''
expect 0 '"verified":true' verify proof.json --json
