//! Builds and runs [`rekiln_benches::compare`].

fn main() -> std::process::ExitCode {
    rekiln_benches::stage::launch::<rekiln_benches::compare::Compare>()
}
