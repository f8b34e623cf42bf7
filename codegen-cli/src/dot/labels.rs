//! Classes and assertions, written as a user would write them.

use std::collections::BTreeMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use rekiln_codegen::{
    Options,
    analysis::alphabet::{self, Alphabet, ClassId, Label, Wide},
    syntax::{
        self,
        look::{Kind, Look},
        node::{Direction, Node},
    },
};

use crate::terminal::shorten;

/// The most characters in the label of a class.
const LONGEST: usize = 40;

const NAMED_CLASSES: [&str; 6] = [r"\d", r"\s", r"\w", r"\pL", r"\p{Lu}", r"\p{Ll}"];

const ASSERTIONS: &str = r"^ $ (?m:^) (?m:$) (?mR:^) (?mR:$) \b \B \< \> \b{start-half} \b{end-half} (?-u:\b) (?-u:\B)";

/// Names the parts of one alphabet. Where symbols are bytes, the first 256 code points stand for them.
pub struct Labels<'a> {
    alphabet: &'a Alphabet,
    /// The members of each class.
    members: Vec<ClassUnicode>,
    /// Classes with a short name, from which others are described. The first is empty.
    bases: Vec<(&'static str, ClassUnicode)>,
    assertions: Vec<(Look, String)>,
}

impl Labels<'_> {
    pub fn new(alphabet: &Alphabet) -> Labels<'_> {
        let mut members: Vec<Vec<ClassUnicodeRange>> = Vec::new();
        for class in &alphabet.classes {
            let bytes = if alphabet.decodes() { class.bytes } else { class.bytes | class.leads };
            members.push(
                bytes.ranges().iter().map(|&(low, high)| ClassUnicodeRange::new(low.into(), high.into())).collect(),
            );
        }
        let mut bases = vec![("", ClassUnicode::empty())];
        if let Wide::Chars { ranges, .. } = &alphabet.wide {
            let ends = ranges.iter().skip(1).map(|&(next, _)| next).chain([0x11_0000]);
            for (&(start, class), end) in ranges.iter().zip(ends) {
                let chars = || (start..end).filter_map(char::from_u32);
                let range = chars().next().zip(chars().next_back());
                members[usize::from(class)].extend(range.map(|(low, high)| ClassUnicodeRange::new(low, high)));
            }
            bases.extend(NAMED_CLASSES.iter().filter_map(|&name| Some((name, class_of(name)?))));
        }
        Labels {
            alphabet,
            members: members.into_iter().map(ClassUnicode::new).collect(),
            bases,
            assertions: assertions(),
        }
    }

    /// Empty if `look` always holds.
    pub fn look(&self, look: Look) -> String {
        if !self.alphabet.has_own_kinds || look == Look::ALWAYS {
            return self
                .assertions
                .iter()
                .find(|(known, _)| *known == look)
                .map_or("(assertions)", |(_, name)| name)
                .to_owned();
        }
        let mut by_ahead = BTreeMap::<Vec<Kind>, Vec<Kind>>::new();
        for behind in Kind::ALL {
            by_ahead
                .entry(Kind::ALL.into_iter().filter(|&ahead| look.holds(behind, ahead)).collect())
                .or_default()
                .push(behind);
        }
        let ways = by_ahead.iter().filter(|(ahead, _)| !ahead.is_empty());
        let ways =
            ways.map(|(ahead, behind)| self.side(behind, Direction::Behind) + &self.side(ahead, Direction::Ahead));
        ways.collect::<Vec<_>>().join(" or ")
    }

    /// The look-around that asks for one of the pattern's own `kinds`. Empty if that is any.
    fn side(&self, kinds: &[Kind], direction: Direction) -> String {
        let (is_ahead, is_negated) = (direction == Direction::Ahead, kinds.contains(&Kind::Edge));
        let is_listed =
            |class: &alphabet::Class| kinds.contains(if is_ahead { &class.ahead } else { &class.behind }) != is_negated;
        let classes: Vec<ClassId> =
            (0..self.alphabet.end()).filter(|&class| is_listed(&self.alphabet.classes[class])).collect();
        let (side, sign) = (if is_ahead { "" } else { "<" }, if is_negated { '!' } else { '=' });
        if classes.is_empty() { String::new() } else { format!("(?{side}{sign}{})", self.classes(&classes)) }
    }

    /// What must precede a match for it to begin in some state. Empty if anything may.
    pub fn behind(&self, kinds: &[Kind]) -> String {
        if self.alphabet.has_own_kinds { self.side(kinds, Direction::Behind) } else { usual_behind(kinds) }
    }

    pub fn label(&self, label: Label) -> String {
        self.classes(self.alphabet.label(label))
    }

    /// The shortest way found to write the union of `classes`.
    pub fn classes(&self, classes: &[ClassId]) -> String {
        let set = ClassUnicode::new(classes.iter().flat_map(|&class| self.members[class].iter().copied()));
        let last = if self.alphabet.decodes() { char::MAX } else { '\u{FF}' };
        let others = minus(&ClassUnicode::new([ClassUnicodeRange::new('\0', last)]), &set);
        match (set.ranges(), others.ranges()) {
            ([], _) => return "invalid UTF-8".to_owned(),
            (_, []) => return "any".to_owned(),
            ([only], _) if only.len() == 1 => return self.ranges(&set),
            _ => {}
        }
        let mut forms = Vec::new();
        for (negation, target) in [("", &set), ("^", &others)] {
            for (name, base) in &self.bases {
                let (added, removed) = (self.ranges(&minus(target, base)), self.ranges(&minus(base, target)));
                forms.push(match (negation, added.is_empty(), removed.is_empty()) {
                    ("", true, true) => (*name).to_owned(),
                    (_, _, true) => format!("[{negation}{name}{added}]"),
                    _ => format!("[{negation}{name}{added}--{removed}]"),
                });
            }
        }
        shorten(forms.into_iter().min_by_key(String::len).unwrap_or_default(), LONGEST)
    }

    fn ranges(&self, set: &ClassUnicode) -> String {
        let write = |range: &ClassUnicodeRange| match range.len() {
            1 => self.symbol(range.start()),
            2 => self.symbol(range.start()) + &self.symbol(range.end()),
            _ => format!("{}-{}", self.symbol(range.start()), self.symbol(range.end())),
        };
        set.iter().map(write).collect()
    }

    fn symbol(&self, symbol: char) -> String {
        match symbol {
            '\\' | '[' | ']' | '^' | '-' | '&' | '~' => format!("\\{symbol}"),
            '\t' | '\n' | '\r' => symbol.escape_default().to_string(),
            '!'..='}' => symbol.to_string(),
            // Latin, Greek and Cyrillic: letters of other scripts may run from right to left.
            '\u{C0}'..'\u{530}' if self.alphabet.decodes() && symbol.is_alphabetic() => symbol.to_string(),
            '\0'..='\u{FF}' => format!("\\x{:02X}", u32::from(symbol)),
            _ => format!("\\x{{{:X}}}", u32::from(symbol)),
        }
    }
}

/// Each assertion, then each two that must both hold, or either.
fn assertions() -> Vec<(Look, String)> {
    let parse = |name: &str| match syntax::parse(name, &Options::new().bytes(true)).ok()?.tree {
        Node::Look(look) => Some((look, name.to_owned())),
        _ => None,
    };
    let singles: Vec<(Look, String)> = ASSERTIONS.split(' ').filter_map(parse).collect();
    let mut all = [vec![(Look::ALWAYS, String::new())], singles.clone()].concat();
    for (one, first) in &singles {
        for (other, second) in &singles {
            all.extend([(*one & *other, format!("{first}{second}")), (*one | *other, format!("(?:{first}|{second})"))]);
        }
    }
    all
}

fn usual_behind(kinds: &[Kind]) -> String {
    let name = |kind: &Kind| match kind {
        Kind::Edge => "at the start",
        Kind::LineFeed => r"after \n",
        Kind::CarriageReturn => r"after \r",
        Kind::AsciiWord => r"after ASCII \w",
        Kind::WideWord => r"after other \w",
        Kind::Other => r"after other \W",
        Kind::Invalid => "after invalid UTF-8",
    };
    let (inside, outside): (Vec<Kind>, Vec<Kind>) = Kind::ALL.iter().partition(|kind| kinds.contains(kind));
    let list = |kinds: &[Kind], or: &str| {
        let names = kinds.iter().map(name).collect::<Vec<_>>().join(or);
        names.replace(&[name(&Kind::AsciiWord), name(&Kind::WideWord)].join(or), r"after \w")
    };
    match outside.len() {
        0 => String::new(),
        few if few < inside.len() => format!("not {}", list(&outside, "\nnor ")),
        _ => list(&inside, "\nor "),
    }
}

fn minus(set: &ClassUnicode, other: &ClassUnicode) -> ClassUnicode {
    let mut rest = set.clone();
    rest.difference(other);
    rest
}

fn class_of(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    }
}
