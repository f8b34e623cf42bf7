#!/bin/sh
# A rustc wrapper that adds coverage counters to rekiln's own crates, so that the oracles do not steer the fuzzer.
case " $* " in
*" --crate-name rekiln "*" --target "* | *" --crate-name rekiln_codegen "*" --target "*)
    exec "$@" -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
        -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table ;;
*) exec "$@" ;;
esac
