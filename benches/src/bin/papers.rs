//! Builds and runs [`rekiln_benches::papers`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::papers::Papers>()
}
