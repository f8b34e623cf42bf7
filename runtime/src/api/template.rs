//! Reads a replacement such as `$1-${name}$$`.

/// The start of a template. Every cut is beside an ASCII byte, so it is valid in a `str` too.
pub struct Piece<'t> {
    /// How many bytes to copy as they are.
    pub literal: usize,
    /// The name or number of the group that follows them.
    pub group: Option<&'t str>,
    /// Where the next piece starts.
    pub end: usize,
}

/// Reads up to and including the first `$` and whatever belongs to it.
pub fn first_piece(template: &[u8]) -> Piece<'_> {
    let Some(dollar) = template.iter().position(|&byte| byte == b'$') else {
        return Piece { literal: template.len(), group: None, end: template.len() };
    };
    let rest = &template[dollar + 1..];
    match reference(rest) {
        Some((group, len)) => Piece { literal: dollar, group: Some(group), end: dollar + 1 + len },
        None => Piece { literal: dollar + 1, group: None, end: dollar + 1 + usize::from(rest.starts_with(b"$")) },
    }
}

/// The group named just after a `$`, and the number of bytes that name it.
fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let (name, braces) = match text.strip_prefix(b"{") {
        Some(inside) => (&inside[..inside.iter().position(|&byte| byte == b'}')?], 2),
        None => (&text[..text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()], 0),
    };
    let len = name.len() + braces;
    if len == 0 { None } else { Some((core::str::from_utf8(name).ok()?, len)) }
}
