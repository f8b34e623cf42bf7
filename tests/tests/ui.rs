//! The compile errors that users see. After changing a message, run this with `TRYBUILD=overwrite` and read the diff.

#[test]
fn each_mistake_is_one_clear_error() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
