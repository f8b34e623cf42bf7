//! Recognises a pattern that is one short string, such as `error`, but not `(?i)error` or `\berror`.

use crate::{
    plan::{filter::Test, form::Form},
    syntax::node::{Node, Tree},
};

/// A longer string could be compared at length in vain at every offset.
const LONGEST: usize = 256;

/// The contents of the runtime's `Literal`.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The string, unless the filter passes nothing else.
    pub text: Option<Vec<u8>>,
}

impl Literal {
    /// `tree` is what must be found of the form.
    pub(super) fn new(form: &Form<'_>, tree: &Tree) -> Option<Literal> {
        let filter = form.preferred_filter().filter(|filter| filter.before.is_empty() && form.shape.min <= LONGEST)?;
        let mut text = Vec::new();
        for item in tree.items() {
            let Node::Symbol(set) = item else { return None };
            match (set.bytes.len(), &set.chars[..]) {
                (1, []) => text.extend(set.bytes.iter()),
                (0, &[(low, high)]) if low == high => text.extend(char::from_u32(low)?.to_string().bytes()),
                _ => return None,
            }
        }
        let is_exact = matches!(&filter.test, Test::Probes(test) if test.probes.len() == text.len()
            && filter.least_before == 0
            && test.probes.iter().all(|probe| probe.bytes.len() == 1));
        Some(Literal { text: (!is_exact).then_some(text) })
    }
}
