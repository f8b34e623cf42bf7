#!/usr/bin/env bash
# Runs the README's example in a new package that gets rekiln from a git URL, and in one that gets it from the output
# of `cargo package`. Both take the last commit, not the working tree. Everything is made under target/install.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=${CARGO_TARGET_DIR:-$repository/target}/install
mkdir -p "$work"
work=$(cd "$work" && pwd)
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_DEBUG=0
cd "$work"
rm -rf clone crates from-git from-package target/package

git init --quiet clone
git -C "$repository" archive HEAD | tar -x -C clone
git -C clone add --all
git -C clone -c user.name=test -c user.email=test@example.invalid commit --quiet --no-verify --message 'The last commit'

# Makes the package $1, whose `main` is the first Rust example of the README $2.
new_package() {
    mkdir -p "$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n\n[workspace]\n' "$1" >"$1/Cargo.toml"
    example=$(awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' "$2")
    grep -q 'regex!' <<<"$example" || { echo "$2 has no example that calls regex!" >&2; exit 1; }
    printf 'fn main() {\n%s\nprintln!("%s: the example ran");\n}\n' "$example" "$1" >"$1/src/main.rs"
}

new_package from-git clone/README.md
(cd from-git && cargo add --quiet rekiln --git "file://$work/clone" && cargo run --quiet)

# The packages name one another by version, so the patches stand in for a registry that has them.
packages=(rekiln-codegen rekiln-engine rekiln-macros rekiln)
(cd clone && cargo package --quiet --no-verify "${packages[@]/#/--package=}")
mkdir crates
for package in "${packages[@]}"; do
    mkdir "crates/$package"
    tar -xzf target/package/"$package"-[0-9]*.crate -C "crates/$package" --strip-components 1
done
new_package from-package crates/rekiln/README.md
{
    printf '\n[dependencies]\nrekiln = "*"\n\n[patch.crates-io]\n'
    for package in "${packages[@]}"; do echo "$package = { path = \"../crates/$package\" }"; done
} >>from-package/Cargo.toml
(cd from-package && cargo run --quiet)
