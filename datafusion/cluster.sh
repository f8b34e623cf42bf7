#!/usr/bin/env bash
# Starts a Ballista scheduler and two executors on loopback, and checks a log query against one process that uses
# DataFusion's own functions. The last line is the verdict.
#
#   cluster.sh            the query gives the same result, and both executors take part
#   cluster.sh kill       one executor is killed during the query, which must give the same result or a clear error
#   cluster.sh mismatch   one executor lacks a pattern, or has another under its name: the query must fail and name it
#
# PROFILE=release builds with optimisation, which takes much longer. LOG_LINES is the number of lines to generate.
set -euo pipefail
cd "$(dirname "$0")"

mode=${1:-query}
case $mode in
query | kill | mismatch) ;;
-h | --help) sed -n '2,9s/^# \?//p' cluster.sh && exit ;;
*) echo "FAILED: there is no mode \`$mode\`; give none, kill or mismatch" && exit 2 ;;
esac
profile=${PROFILE:-dev}
# Enough for the query to last some seconds.
lines=${LOG_LINES:-$([ "$profile" = dev ] && echo 160000 || echo 4000000)}
# The most seconds to wait for anything but the build.
patience=300

run=$(mktemp -d)
verdict="FAILED: stopped early, for the reason above"
started=()

finish() {
    trap - EXIT
    # Nothing that they hold is worth a graceful stop, and the shell need not report each one.
    for pid in "${started[@]}"; do stop "$pid"; done
    if [[ $verdict == PASSED* ]]; then
        rm -rf "$run"
    else
        rm -rf "$run/logs"
        echo "what each process printed is in $run"
    fi
    echo "$verdict"
    [[ $verdict == PASSED* ]] && exit 0 || exit 1
}
trap finish EXIT
trap 'fail interrupted' INT TERM

fail() {
    verdict="FAILED: $*"
    exit 1
}

stop() { { kill -KILL "$1" && wait "$1"; } 2>/dev/null || true; }

# `start NAME COMMAND...` runs it in the background, with its output in NAME.out and NAME.err, and sets `pid`.
start() {
    local name=$1
    shift
    : >"$run/$name.out" 2>"$run/$name.err"
    "$@" >"$run/$name.out" 2>"$run/$name.err" &
    pid=$!
    started+=("$pid")
}

# `await PID WHAT COMMAND...` waits until the command succeeds, for as long as the process lives.
await() {
    local process=$1 what=$2 deadline=$((SECONDS + patience))
    shift 2
    until "$@"; do
        kill -0 "$process" 2>/dev/null || "$@" || fail "a process ended before $what"
        [ $SECONDS -lt $deadline ] || fail "$patience seconds passed before $what"
        sleep 0.05
    done
}

has_ended() { ! kill -0 "$1" 2>/dev/null; }

install() {
    command -v cargo >/dev/null || fail "cargo is missing: install Rust with rustup, then run this again"
    local needed have sudo=
    needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    have=$(rustc --version | cut -d' ' -f2)
    if [ "$(printf '%s\n' "$needed" "$have" | sort -V | head -1)" != "$needed" ]; then
        rustup toolchain install --profile minimal "$needed" || fail "DataFusion needs Rust $needed, and this is $have: update it"
        export RUSTUP_TOOLCHAIN=$needed
    fi
    # Some of DataFusion's compression libraries are C.
    if ! command -v cc >/dev/null; then
        [ "$(id -u)" = 0 ] || sudo=sudo
        { $sudo apt-get update -qq && $sudo apt-get install -qq gcc libc6-dev; } || fail "install a C compiler, then run this again"
    fi
}

# `start_executor NAME ARGUMENT...` returns once the scheduler knows it.
start_executor() {
    local name=$1
    shift
    start "$name" "$bin/executor" --scheduler "$scheduler" --work-dir "$run/$name" "$@"
    await "$pid" "executor $name had registered" grep -q "registration succeed" "$run/$name.err"
}

# Starts a cluster, and sets `scheduler` to its address and `second` to the process that is given the arguments.
start_cluster() {
    start scheduler "$bin/scheduler" --listen 127.0.0.1:0 --executor-timeout 10
    await "$pid" "the scheduler was listening" grep -q "^listening on" "$run/scheduler.out"
    scheduler=$(sed -n 's/^listening on //p' "$run/scheduler.out")
    start_executor first
    start_executor second "$@"
    second=$pid
}

start_query() {
    start query "$bin/client" cluster "$run/logs" --scheduler "$scheduler"
    query=$pid
}

# Tells whether the query succeeded.
end_query() {
    await "$query" "the query had ended" has_ended "$query"
    wait "$query"
}

same_result() {
    diff "$run/expected" "$run/query.out" >"$run/difference" || fail "the cluster's result differs from that of one process"
    head -8 "$run/query.out"
    rows=$(($(wc -l <"$run/query.out") - 4))
}

has_a_task() { grep -q "Execute task" "$run/$1.err"; }

check_query() {
    start_cluster
    timeout $patience "$bin/client" cluster "$run/logs" --scheduler "$scheduler" --explain >"$run/plan"
    for function in like match replace count extract rules; do
        grep -q "rekiln_$function(" "$run/plan" || fail "the plan does not call rekiln_$function"
    done
    start_query
    end_query || fail "the query ended with: $(tail -n 1 "$run/query.err")"
    same_result
    { has_a_task first && has_a_task second; } || fail "only one executor took part"
    verdict="PASSED: two executors gave the same $rows rows as one process, from $lines lines"
}

check_kill() {
    start_cluster
    start_query
    await "$query" "the second executor had a task" has_a_task second
    stop "$second"
    [ ! -s "$run/query.out" ] || fail "the query had ended before the executor did; raise LOG_LINES"
    if end_query; then
        same_result
        verdict="PASSED: with an executor killed, the other gave the same $rows rows as one process"
    else
        cat "$run/query.err"
        { [ ! -s "$run/query.out" ] && grep -q "the query failed" "$run/query.err"; } || fail "no clear error"
        verdict="PASSED: with an executor killed, the query gave no rows and the error above"
    fi
}

check_mismatch() {
    local case
    for case in 'missing:has no pattern named `failed`' 'different:the pattern `failed` differs'; do
        start_cluster --pretend "${case%%:*}"
        start_query
        ! end_query || fail "the query succeeded with a ${case%%:*} pattern"
        cat "$run/query.err"
        grep -q "${case#*:}" "$run/query.err" || fail "the error does not name the ${case%%:*} pattern"
        for pid in "${started[@]}"; do stop "$pid"; done
        started=()
    done
    verdict="PASSED: a missing pattern and a different one each failed the query, by name"
}

install
cargo build --locked --workspace --profile "$profile" || fail "the build"
bin=${CARGO_TARGET_DIR:-target}/$([ "$profile" = dev ] && echo debug || echo "$profile")
export RUST_LOG=ballista_executor=info,ballista_scheduler=info RUST_BACKTRACE=0

"$bin/client" generate "$run/logs" --lines "$lines"
if [ "$mode" != mismatch ]; then
    "$bin/client" alone "$run/logs" >"$run/expected"
    [ "$(wc -l <"$run/expected")" -gt 4 ] || fail "the query has no rows to compare; raise LOG_LINES"
fi
"check_$mode"
