#!/bin/sh
# Runs a survey in shards with GNU parallel, and prints the merged records.
# Usage: survey-in-parallel.sh INPUT SHARDS DIRECTORY
# Run it again after an interruption: every shard resumes. BL names the binary.
set -eu
input=$1 shards=$2 directory=$3
mkdir -p "$directory"
# Each shard reads the whole input, and a pipe can be read only once.
case $input in
    - | /dev/* | /proc/*) is_shared=false ;;
    *) [ -p "$input" ] && is_shared=false || is_shared=true ;;
esac
if ! $is_shared; then
    copy=$(mktemp "$directory/input.XXXXXX")
    trap 'rm -f "$copy"' EXIT
    cat -- "$input" >"$copy"
    input=$copy
fi
status=0
seq "$shards" | parallel --quote "${BL:-bl}" survey "$input" --threads 1 --shard "{}/$shards" \
    --output "$directory/shard-{}-of-$shards.jsonl" --resume || status=1
sort -t: -k3,3n "$directory"/shard-*-of-"$shards".jsonl
exit "$status"
