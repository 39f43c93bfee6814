# bash check.sh COMPILER ARGUMENT...: each mistaken call gets one error, of a few lines, with its advice.
set -euo pipefail
calls=$(dirname "$0")/calls.cpp
if said=$("$@" -fsyntax-only "$calls" 2>&1); then exit 1; fi
echo "$said"
said=$(grep -v '// says: ' <<< "$said")
count=$(grep -c '// says: ' "$calls")
while read -r advice; do
  grep -qF -- "$advice" <<< "$said" || { echo "NOT SAID: $advice"; exit 1; }
done < <(sed -n 's|.*// says: ||p' "$calls")
(($(grep -c 'error:' <<< "$said") == count && $(wc -l <<< "$said") <= 12 * count))
