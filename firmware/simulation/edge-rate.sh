#!/bin/sh
# Raises both encoders' edge rate until the sketch loses a count, in each pairing of directions.
# usage: edge-rate.sh BENCH SKETCH.elf
set -eu
bench=$1 sketch=$2
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# The rates differ a little, so that the two encoders' edges meet in every phase.
keeps_count() {
  for rates in "$1:$(($1 - 7))" "-$1:$(($1 - 7))" "$1:-$(($1 - 7))" "-$1:-$(($1 - 7))"; do
    "$bench" "$sketch" 0.02:0:0 "0.5:$rates" 0.005:0:0 >"$scratch/rows" 2>"$scratch/truth" || { cat "$scratch/truth" >&2 && exit 1; }
    # The very last line may be unfinished.
    printed=$(tail -n 2 "$scratch/rows" | head -n 1 | cut -d, -f2,3)
    grep -qx "counts $printed" "$scratch/truth" && ! grep -q missed "$scratch/rows" || return 1
    sed -n 's/^longest gap //p' "$scratch/truth" >>"$scratch/gaps"
  done
}

kept=0 rate=250000
while keeps_count $rate; do
  kept=$rate rate=$((rate + 10000))
done

[ $kept -gt 0 ] || { echo "Counts are lost at $rate edges/s already." && exit 1; }
echo "No count lost at $kept edges/s on each encoder; counts lost at $rate."
echo "Longest time between two reads of the pins: $(sort -n "$scratch/gaps" | tail -n 1)."
