//! The build script of the consumer that has one.

fn main() -> Result<(), rekiln_codegen::BuildError> {
    rekiln_codegen::Builder::new().file("patterns.toml").build("patterns.rs")
}
