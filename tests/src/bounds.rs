//! Measures the functions in generated source, apart from the compiler's own count.

/// rustc overflows its stack at about 700 nested blocks. This leaves room for tools with larger frames.
const MOST_DEPTH: usize = 80;
/// The most statements, counted as semicolons.
const MOST_STATEMENTS: usize = 2500;

/// Fails if `source`, the body of one regex or set, nests too deeply or has too long a function.
pub fn check(source: &str) -> Result<(), String> {
    let (mut depth, mut statements) = (0usize, 0);
    for line in source.lines().map(str::trim_start) {
        // Patterns stand in comments and strings. Tables spell only letters.
        if ["//", "pattern: ", "names: ", "\""].iter().any(|start| line.starts_with(start)) {
            continue;
        }
        let code = ["b'{'", "b'}'", "b';'"].iter().fold(line.to_owned(), |line, byte| line.replace(byte, ""));
        let is_new = line.starts_with("fn ") || line.contains(": rt::Program = ") || line.contains(": rt::Floor = ");
        statements = if is_new { 0 } else { statements + code.matches(';').count() };
        for byte in code.bytes() {
            depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
            if depth > MOST_DEPTH || statements > MOST_STATEMENTS {
                return Err(format!("a function has {statements} statements so far, and is {depth} blocks deep"));
            }
        }
    }
    if depth == 0 { Ok(()) } else { Err(format!("the source ends {depth} blocks deep")) }
}

#[test]
fn deep_and_long_functions_are_caught() {
    assert!(check(&format!("fn f() {}{}", "{\n".repeat(MOST_DEPTH), "}\n".repeat(MOST_DEPTH))).is_ok());
    assert!(check(&format!("fn f() {}{}", "{\n".repeat(700), "}\n".repeat(700))).is_err());
    assert!(check(&format!("fn f() {{\n{}}}", "i += 1;\n".repeat(3000))).is_err());
}
