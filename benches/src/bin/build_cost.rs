//! Runs [`rekiln_benches::build_cost`].

fn main() -> std::process::ExitCode {
    rekiln_benches::build_cost::main()
}
