//! Builds and runs [`rekiln_benches::parallel`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::parallel::Parallel>()
}
