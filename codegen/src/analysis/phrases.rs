//! Tells which text many rules of a set look for.
//!
//! Such text is probably in the haystack, however rare its letters are, and each hit has to be checked for all of them. So
//! `Mozilla.{1,200}Mobile.{1,100}Instagram` is best found by its last word.

use crate::syntax::{
    bytes::ByteSet,
    node::{Node, Tree},
};

const PLACES: usize = 1 << 15;

/// For three bytes in a row, by their hash: the number of rules that have them, and the last of those.
pub struct Phrases(Vec<(u16, u32)>);

/// The places of all the runs of three literal bytes, in either case, among `sets`.
fn each_triple(sets: &mut dyn Iterator<Item = ByteSet>, visit: &mut dyn FnMut(usize)) {
    let (mut triple, mut len) = (0u32, 0);
    for set in sets {
        let literal = set.iter().next().filter(|_| set.len() <= 2);
        (triple, len) = literal.map_or((0, 0), |byte| (triple << 8 | u32::from(byte.to_ascii_lowercase()), len + 1));
        if len >= 3 {
            visit(((triple << 8).wrapping_mul(0x9E37_79B1) >> 17) as usize);
        }
    }
}

impl Phrases {
    /// Counts in `rules`, which have no groups.
    pub fn new(rules: &[&Tree]) -> Phrases {
        let mut counts = vec![(0u16, u32::MAX); PLACES];
        for (rule, tree) in (0..).zip(rules) {
            tree.walk(&mut |node| {
                let Node::Concat(items) = node else { return };
                let bytes = |item: &Tree| if let Node::Symbol(set) = item { set.bytes } else { ByteSet::EMPTY };
                each_triple(&mut items.iter().map(bytes), &mut |place| {
                    counts[place] = (counts[place].0.saturating_add((counts[place].1 != rule).into()), rule);
                });
            });
        }
        Phrases(counts)
    }

    /// At most this many rules have `string`, if it has three literal bytes in a row that any of them has.
    pub fn rules_with(&self, string: &mut dyn Iterator<Item = ByteSet>) -> Option<usize> {
        let mut fewest = None;
        each_triple(string, &mut |place| match self.0[place].0 {
            // Bytes on either side of a choice, as in `(?:WARN|ERROR) `, were not counted.
            0 => {}
            rules => fewest = Some(rules.min(fewest.unwrap_or(u16::MAX))),
        });
        fewest.map(usize::from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, syntax};

    #[test]
    fn a_string_is_as_rare_as_its_rarest_part() {
        let rules = ["Mozilla.*Opera", "(?i)mozilla/5", "Mozilla Mozilla", "(?:Godzilla|Mothra) "];
        let trees = rules.map(|rule| syntax::parse(rule, &Options::new()).unwrap().tree);
        let phrases = Phrases::new(&trees.each_ref());
        let rules_with = |text: &str| phrases.rules_with(&mut text.bytes().map(ByteSet::single));
        assert_eq!(
            ["zilla", "Mozilla", "Opera", "Mothra ", "la"].map(rules_with),
            [Some(4), Some(3), Some(1), Some(1), None]
        );
    }
}
