#!/bin/sh
# `run.sh compiler SECONDS` and `run.sh summary SECONDS` fuzz. `run.sh seeded ...` and `run.sh small SIZE` do not.
set -eu
cd "$(dirname "$0")"
host=$(rustc --print host-tuple)
RUSTC_WRAPPER=$PWD/instrument.sh cargo build --release --target "$host" --bins
built=target/$host/release
target=$1
shift
if [ "$target" = seeded ] || [ "$target" = small ]; then exec "$built/$target" "$@"; fi

mkdir -p "corpus/$target" artifacts
if [ "$target" = compiler ] && [ ! -e corpus/compiler/seed-0 ]; then "$built/seeded" 0 400 100 corpus/compiler; fi
end=$(($(date +%s) + $1))
# Loaded regexes are leaked, so each process does a bounded number of runs.
while left=$((end - $(date +%s))) && [ "$left" -gt 0 ]; do
    "$built/$target" "corpus/$target" -artifact_prefix=artifacts/ -max_len=400 -timeout=60 -rss_limit_mb=6000 \
        -runs="$([ "$target" = compiler ] && echo 60000 || echo -1)" -max_total_time="$left"
done
