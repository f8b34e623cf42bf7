//! Runs the checks. On WebAssembly, `.ci/wasm.mjs` calls this `main`.

fn main() {
    rekiln_targets::check();
}
