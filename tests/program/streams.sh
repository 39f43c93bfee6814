# Pipes, signals, links and a lack of memory lose nothing. For POSIX systems.
source "$(dirname "$0")/helpers.sh"

cp bowtie.txt in.txt
expect 2 'named twice' match - --output in.txt < in.txt
cmp in.txt bowtie.txt

ln -s made.csv link.csv
expect 0 optimal match bowtie.txt --output link.csv
[[ -L link.csv && $(head -1 made.csv) == u,v ]] || fail "the link was not followed"

# A pipe that nobody opens, and one that nobody empties.
seq 200000 | paste - - > pairs.txt
mkfifo unopened unread
exec 7<> unread
for pipe in unopened unread; do
  for seconds in 3 10 30; do # a signal that comes while it still reads ends it with 143
    status=0
    timeout --preserve-status -s TERM -k 60 $seconds "${command[@]}" match pairs.txt --output $pipe > /dev/null 2>&1 || status=$?
    [[ $status == 143 ]] || break
  done
  [[ $status == 130 ]] || fail "exit code $status after SIGTERM on the $pipe pipe"
done

# dd sets O_NONBLOCK on the pipe that it shares with the program.
{ dd oflag=nonblock count=0 status=none; lodis match pairs.txt --output - 2> /dev/null; } < /dev/null | { sleep 2; wc -l; } > count.txt
holds count.txt 100001
{ sleep 1; cat bowtie.txt; } | { dd iflag=nonblock count=0 status=none; expect 0 optimal match -; }

awk 'BEGIN { for (i = 0; i < 9000; ++i) { x = (x * 1103 + 12345) % 65537; printf "%d%s", x % 1500, i % 3 < 2 ? " " : "\n" } }' > triples.txt
timeout --preserve-status -s INT 1 env --ignore-signal=INT "${command[@]}" match triples.txt \
  --format hyperedges --time-limit 3 --json > answer.json
grep -q '"stopped":"time limit' answer.json || fail "an ignored SIGINT was heeded: $(<answer.json)"

# A sanitizer cannot start within such a limit.
if (ulimit -v 150000 && lodis --version) > /dev/null 2>&1; then
  { echo -n '{"edges": ['; seq -f '["%.0f", 1],' 3000000; echo '[1, 2]]}'; } > large.json
  (ulimit -v 150000 && expect 5 'out of memory' solve large.json)
fi
