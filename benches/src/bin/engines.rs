//! Builds and runs [`rekiln_benches::engines`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::engines::Engines>()
}
