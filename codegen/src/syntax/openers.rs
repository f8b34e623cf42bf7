//! Finds where look-around and atomic groups open, which regex-syntax refuses, and disguises them as plain groups.
//!
//! The disguise has the same length, so every span in an error is still exact.

use super::node::{Direction, Scope};
use crate::order::Map;

/// Each opener, its disguise, and what it opens.
const OPENERS: [(&str, &str, Scope); 5] = [
    ("(?=", "(?:", Scope::Around { direction: Direction::Ahead, is_negated: false }),
    ("(?!", "(?:", Scope::Around { direction: Direction::Ahead, is_negated: true }),
    ("(?<=", "(?U:", Scope::Around { direction: Direction::Behind, is_negated: false }),
    ("(?<!", "(?U:", Scope::Around { direction: Direction::Behind, is_negated: true }),
    ("(?>", "(?:", Scope::Atomic),
];

/// A pattern in the syntax of the regex crate, and the scope that opens at each offset.
pub(crate) struct Disguised {
    pub(crate) text: String,
    pub(super) scopes: Map<usize, Scope>,
}

/// Passes over escapes, classes, names and comments, in which `(?=` opens nothing.
struct Reader<'p> {
    rest: &'p str,
    /// Whether the flag `x` is on, in each group that is open.
    is_verbose: Vec<bool>,
}

impl Reader<'_> {
    fn is_verbose(&self) -> bool {
        self.is_verbose.last() == Some(&true)
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).inspect(|rest| self.rest = rest).is_some()
    }

    fn pass_through(&mut self, last: char) {
        self.rest = self.rest.split_once(last).map_or("", |(_, rest)| rest);
    }

    fn pass_space(&mut self) {
        while self.is_verbose() {
            self.rest = self.rest.trim_start();
            if !self.take("#") {
                break;
            }
            self.pass_through('\n');
        }
    }

    /// From just after a `[`, where `]` stands for itself.
    fn pass_class_start(&mut self) {
        self.pass_space();
        self.take("^");
        self.pass_space();
        self.take("]");
    }

    fn pass_class(&mut self) {
        let mut depth = 1_usize;
        self.pass_class_start();
        while depth > 0 {
            self.pass_space();
            match self.next() {
                Some('\\') => _ = self.next(),
                Some('[') => {
                    depth += 1;
                    self.pass_class_start();
                }
                Some(']') => depth -= 1,
                Some(_) => {}
                None => return,
            }
        }
    }

    /// From just after the `(` of any other group, or of flags alone.
    fn pass_group_start(&mut self) {
        let mut is_verbose = self.is_verbose();
        self.pass_space();
        if self.take("?P<") || self.take("?<") {
            self.pass_through('>');
        } else if self.take("?") {
            let (flags, rest) =
                self.rest.split_at(self.rest.find(|c: char| c != '-' && !c.is_ascii_alphabetic()).unwrap_or(0));
            if let Some((before, _)) = flags.split_once('x') {
                is_verbose = !before.contains('-');
            }
            self.rest = rest;
            if self.take(")") {
                self.is_verbose.pop();
            }
        }
        self.is_verbose.push(is_verbose);
    }
}

pub(crate) fn disguise(pattern: &str) -> Disguised {
    let (mut text, mut scopes) = (String::new(), Map::default());
    let may_have_one = OPENERS.iter().any(|opener| pattern.contains(opener.0));
    let mut reader = Reader { rest: if may_have_one { pattern } else { "" }, is_verbose: vec![false] };
    loop {
        reader.pass_space();
        let offset = pattern.len() - reader.rest.len();
        if let Some(&(_, plain, scope)) = OPENERS.iter().find(|opener| reader.take(opener.0)) {
            text.extend([&pattern[text.len()..offset], plain]);
            scopes.or_insert_with(offset, || scope);
            reader.is_verbose.push(reader.is_verbose());
            continue;
        }
        match reader.next() {
            Some('\\') => _ = reader.next(),
            Some('[') => reader.pass_class(),
            Some('(') => reader.pass_group_start(),
            Some(')') => _ = reader.is_verbose.pop(),
            Some(_) => {}
            None => break,
        }
    }
    text.push_str(&pattern[text.len()..]);
    Disguised { text, scopes }
}
