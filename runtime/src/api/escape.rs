//! Literal text as a pattern.

use alloc::string::String;

/// Puts a backslash before each character that means something in a pattern, so that the result matches just `pattern`.
///
/// ```
/// assert_eq!(rekiln::escape("1+1 (approx.)"), r"1\+1 \(approx\.\)");
/// ```
pub fn escape(pattern: &str) -> String {
    let mut escaped = String::with_capacity(pattern.len());
    for c in pattern.chars() {
        if r"\.+*?()|[]{}^$#&-~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
