#!/usr/bin/env bash
# Moves two published crates from `regex` to `rekiln::dynamic` by the import alone, and runs their own tests.
# Cargo fetches them. They are copied to target/move-to-dynamic, and the changes to their source are printed.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=${CARGO_TARGET_DIR:-$repository/target}/move-to-dynamic
mkdir -p "$work/fetch/src"
work=$(cd "$work" && pwd)
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_DEBUG=0

touch "$work/fetch/src/lib.rs"
cat >"$work/fetch/Cargo.toml" <<'END'
package = { name = "fetch", edition = "2021" }
workspace = {}
dependencies = { woothee = "=0.13.0", dateparser = "=0.3.1" }
END
manifests=$(cargo metadata --format-version 1 --manifest-path "$work/fetch/Cargo.toml" | grep -o '"manifest_path":"[^"]*"')

for crate in woothee-0.13.0 dateparser-0.3.1; do
    original=$(dirname "$(grep -F "/$crate/" <<<"$manifests" | cut -d '"' -f 4)")
    rm -rf "${work:?}/$crate"
    cp -R "$original" "$work/$crate"
    cd "$work/$crate"
    rm -rf benches Cargo.lock

    # The manifest loses `regex`, and what only the benchmarks need, and gains rekiln.
    awk '/^\[/ { drop = /^\[(dependencies\.regex|dev-dependencies\.(uap-rust|uaparser|criterion)|\[bench\])\]/ } !drop' \
        "$original/Cargo.toml" >Cargo.toml
    printf '\n[dependencies.rekiln]\npath = "%s"\nfeatures = ["dynamic"]\n\n[workspace]\n' "$repository/runtime" >>Cargo.toml

    # Each file that names the crate gets the import. A path from the root, `::regex::`, would pass it by.
    for file in $(grep -rlE 'extern crate regex;|regex::' src); do
        sed -e '/^extern crate regex;/d' -e 's/::regex::/regex::/g' "$original/$file" >"$file"
        if grep -q 'regex::' "$file"; then echo 'use rekiln::dynamic as regex;' >>"$file"; fi
    done
    diff -r -U0 "$original/src" src || true

    if cargo tree --depth 1 --edges normal,dev --prefix none | grep -q '^regex '; then
        echo "$crate still depends on regex" >&2
        exit 1
    fi
    cargo test --quiet
done
echo "woothee and dateparser pass their tests on rekiln::dynamic"
