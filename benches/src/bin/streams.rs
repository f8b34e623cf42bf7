//! Builds and runs [`rekiln_benches::streams`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::streams::Streams>()
}
