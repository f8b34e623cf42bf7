//! From a pattern to a tree of symbols, assertions and operators.

pub mod atomic;
pub mod bytes;
mod diagnose;
pub mod look;
mod lower;
mod marks;
pub mod node;
pub(crate) mod openers;
pub mod rewrite;
pub mod scopes;

use regex_syntax::{ast, hir::translate::TranslatorBuilder};

use crate::{Error, Options, limits};
use node::Tree;

/// A pattern that parsed.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// What it matches.
    pub tree: Tree,
    /// The name of each group, the whole match first.
    pub names: Vec<Option<String>>,
    /// How many groups take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
    /// Whether a `+` was read as possessive.
    pub is_possessive: bool,
}

/// Parses as the regex crate does, and takes look-around, atomic groups and possessive repetition too.
pub fn parse(pattern: &str, options: &Options) -> Result<Parsed, Error> {
    if pattern.len() > limits::PATTERN_BYTES {
        let message = format!("the pattern has {} bytes, over the limit of {}", pattern.len(), limits::PATTERN_BYTES);
        return Err(Error::new(message, "split it into several patterns"));
    }
    let refusal = |error: regex_syntax::Error| diagnose::explain(pattern, &error);
    let openers::Disguised { text, scopes } = openers::disguise(pattern);
    let ast = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING).build().parse(&text);
    let mut ast = ast.map_err(|error| refusal(error.into()))?;
    let may_be_possessive = options.possessive.unwrap_or(!scopes.is_empty());
    let plus = may_be_possessive.then(|| marks::first_possessive(&mut ast)).flatten();
    if let (Some(plus), None) = (plus, options.possessive) {
        return Err(diagnose::ambiguous_plus(pattern, &plus));
    }
    let (is_extended, is_possessive) = (!scopes.is_empty() || plus.is_some(), plus.is_some());
    let mut marker = marks::Marker { scopes, is_possessive, names: vec![None] };
    if is_extended {
        marker.mark(&mut ast);
    }
    let hir = TranslatorBuilder::new().utf8(!options.bytes).build().translate(&text, &ast);
    let hir = hir.map_err(|error| refusal(error.into()))?;
    let (tree, names) = lower::lower(&hir);
    check_size("pattern", tree.size())?;
    let (names, explicit) = if is_extended {
        (marker.names, tree.static_groups())
    } else {
        (names, hir.properties().static_explicit_captures_len())
    };
    Ok(Parsed { tree, names, static_groups: explicit.map(|count| count + 1), is_possessive })
}

/// Refuses a pattern or a set whose NFA would be too large.
pub(crate) fn check_size(what: &str, nodes: usize) -> Result<(), Error> {
    if nodes <= limits::NODES {
        return Ok(());
    }
    let message = format!("with its repetitions written out, the {what} is over the limit of {} nodes", limits::NODES);
    Err(Error::new(message, "split it, lower the counts in `{…}`, or use `+` and check the length of the match"))
}

/// Parses the patterns of a set, and reports every bad one.
pub(crate) fn parse_all(patterns: &[&str], options: &Options) -> Result<Vec<Parsed>, Vec<Error>> {
    if patterns.len() > limits::SET_PATTERNS {
        let message = format!("the set has {} patterns, over the limit of {}", patterns.len(), limits::SET_PATTERNS);
        return Err(vec![Error::new(message, "split it into several sets")]);
    }
    let (mut parsed, mut errors, mut nodes) = (Vec::new(), Vec::new(), 0);
    for (index, pattern) in patterns.iter().enumerate() {
        match parse(pattern, options) {
            Ok(one) => {
                nodes += one.tree.size();
                check_size("set", nodes).map_err(|error| vec![error])?;
                parsed.push(one);
            }
            Err(error) => errors.push(error.in_member(index)),
        }
    }
    if errors.is_empty() { Ok(parsed) } else { Err(errors) }
}
