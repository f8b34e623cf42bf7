//! Builds and runs [`rekiln_benches::broad`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::broad::Broad>()
}
