//! One form of a pattern that is being planned for: the whole of it, or its shortest form.

use super::{
    budget::{Allowance, Role},
    filter::{Filter, SecondFilter},
};
use crate::{
    Engine, Options,
    analysis::{
        alphabet::Label,
        shape::{self, Shape},
    },
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subject::Subject,
        subset::{self, Reports},
        table::Table,
    },
    limits,
    list::Listed,
    syntax::{
        look::Look,
        node::{Node, Repeat, Tree},
        rewrite, scopes,
    },
};

/// With fewer hits than this for each byte, a search spends nearly all its time in the filter.
const RARE: f64 = 3e-4;
/// With more than this, a line has a hit in its first few bytes.
const BUSY: f64 = 0.1;
/// From this many optional rounds on, a repetition is a gap: its DFA is large, and a counter does better.
const GAP: u32 = 12;

/// A pattern, or the patterns of a set, with the facts that all planners need.
pub(super) struct Form<'a> {
    pub(super) subject: &'a Subject,
    pub(super) options: &'a Options,
    pub(super) role: Role,
    /// Without groups.
    pub(super) tree: &'a Tree,
    /// The same over labels, unless this is a set.
    pub(super) pattern: Option<&'a Node<Label>>,
    pub(super) nfa: &'a Nfa,
    pub(super) shape: Shape,
    /// What a match is made of, last part first.
    pub(super) parts: Vec<Shape>,
    pub(super) anchored_start: bool,
    pub(super) anchored_end: bool,
    pub(super) filter: Option<Filter>,
    pub(super) second_filter: Option<SecondFilter>,
}

impl<'a> Form<'a> {
    pub(super) fn new(
        (subject, options, role): (&'a Subject, &'a Options, Role),
        tree: &'a Tree,
        pattern: Option<&'a Node<Label>>,
        nfa: &'a Nfa,
    ) -> Form<'a> {
        let items: Vec<Shape> = tree.items().iter().map(Shape::of).listed();
        let mut form = Form {
            subject,
            options,
            role,
            tree,
            pattern,
            nfa,
            shape: items.iter().copied().fold(Shape::EMPTY, Shape::then),
            parts: shape::parts(&items),
            anchored_start: tree.requires(Look::is_start),
            anchored_end: tree.requires(Look::is_end),
            filter: None,
            second_filter: None,
        };
        // An anchored pattern gains from a filter only if it reads most lines whole, as `^.*glaze` does.
        // Outside ASCII, the bytes of `\s` alone are most of a text.
        let is_open = |item: &Shape| {
            item.symbols.is_none_or(|most| most >= 64)
                && item.bytes.contains(b'e')
                && item.bytes.contains(b' ')
                && subject.frequencies.chance(item.bytes) > 0.9
        };
        let wants_filter = match (form.anchored_start, form.anchored_end) {
            (true, _) => {
                items.iter().find(|item| item.max != Some(0)).is_some_and(is_open)
                    && (form.has_counts() || role == Role::Alone)
            }
            (false, true) => items.iter().any(is_open),
            (false, false) => true,
        };
        let witness = subject.exact.as_ref().map(|exact| scopes::witness(&exact.tree, &|tree| Shape::of(tree).min));
        let (tree, least) = witness.as_ref().map_or((tree, form.shape.min), |tree| (tree, Shape::of(tree).min));
        if wants_filter && least > 0 && options.engine != Some(Engine::Sfa) {
            // An optional end would only add strings that begin with others.
            let (first, second) =
                Filter::new(&rewrite::earliest(tree), &subject.frequencies, matches!(role, Role::Alone | Role::Union))
                    .unzip();
            (form.filter, form.second_filter) = (first, second.flatten());
        }
        // A DFA without counts reads such a line quickly enough that only a rare factor pays.
        if form.anchored_start && !form.has_counts() && !form.has_rare_hits() {
            (form.filter, form.second_filter) = (None, None);
        }
        form
    }

    fn any_repeat(&self, test: impl Fn(&Repeat<std::rc::Rc<crate::syntax::node::Set>>) -> bool) -> bool {
        let mut found = false;
        self.tree.walk(&mut |node| found |= matches!(node, Node::Repeat(repeat) if test(repeat)));
        found
    }

    /// Whether many threads may be under way at once. In a long list of alternatives, each is seldom entered.
    pub(super) fn has_gaps(&self) -> bool {
        self.any_repeat(|repeat| repeat.max.unwrap_or(repeat.min) >= 8) && self.tree.branches().len() < 4
    }

    /// Whether it has a repetition such as `{1,100}`, which a DFA would have to count in its states.
    pub(super) fn has_counts(&self) -> bool {
        self.any_repeat(|repeat| repeat.max.is_some_and(|max| max - repeat.min >= GAP))
    }

    /// Whether it has a loop such as `(?:.+ )+`, among whose rounds a backtracker can share out a line in countless ways.
    pub(super) fn has_nested_gap(&self) -> bool {
        let is_ambiguous = |items: &[Tree]| {
            let shapes: Vec<Shape> = items.iter().map(Shape::of).listed();
            let is_gap = |gap: &&Shape| gap.max.is_none() && self.subject.frequencies.chance(gap.bytes) > 0.97;
            shapes.iter().filter(is_gap).any(|gap| shapes.iter().all(|other| !(other.bytes & gap.bytes).is_empty()))
        };
        self.any_repeat(|repeat| repeat.max.is_none_or(|max| max > 2) && is_ambiguous(repeat.node.items()))
    }

    /// Whether searches spend nearly all their time in the filter.
    pub(super) fn has_rare_hits(&self) -> bool {
        self.preferred_filter().is_some_and(|filter| filter.hits < RARE)
    }

    /// The filter that is expected to hit least.
    pub(super) fn preferred_filter(&self) -> Option<&Filter> {
        let second = self.second_filter.as_ref().filter(|second| second.is_preferred);
        second.map(|second| &second.filter).or(self.filter.as_ref())
    }

    /// Whether it has no filter, or one that hits so often that `is_match` has its answer before that has paid.
    pub(super) fn is_busy(&self) -> bool {
        self.preferred_filter().is_none_or(|filter| filter.hits > BUSY)
    }

    /// The form without such filters.
    pub(super) fn without_busy_filters(self) -> Form<'a> {
        if self.is_busy() { Form { filter: None, second_filter: None, ..self } } else { self }
    }

    /// The first filter, then any second.
    pub(super) fn filters(&self) -> impl Iterator<Item = &Filter> {
        self.filter.iter().chain(self.second_filter.iter().map(|second| &second.filter))
    }

    /// Whether its bytes tell too little about where a match starts.
    ///
    /// `\w+@` starts where the word does. `(?:\w+\W+){9}x` could hold any text, but not any amount of it.
    pub(super) fn is_loose(&self) -> bool {
        let is_run = |part: &Shape| {
            let is_loop = |item: &&Tree| matches!(item, Node::Repeat(repeat) if matches!(repeat.node, Node::Symbol(_)));
            self.tree.items().iter().filter(is_loop).any(|item| Shape::of(item).bytes == part.bytes)
        };
        let is_loose = |part: &Shape| {
            // By its bytes, `\W+` could hold any text in another script.
            let is_other_script = part.bytes.contains(0x80) && part.bytes.contains(b' ') && !part.bytes.contains(b'e');
            part.max.is_none_or(|most| most > 256)
                && (is_other_script || self.subject.frequencies.chance(part.bytes) > 0.8 && !is_run(part))
        };
        !self.anchored_start && self.subject.nfa.steps.len() <= 2000 && self.parts.iter().any(is_loose)
    }

    /// Whether the program would need a heap to run its NFA, and may have none.
    pub(super) fn avoids_nfa(&self) -> bool {
        !self.options.has_std && self.subject.nfa.steps.len() > limits::HEAPLESS_NODES
    }

    /// What a DFA that reads the whole text is worth.
    pub(super) fn allowance(&self) -> Allowance {
        let is_seldom_run =
            self.has_rare_hits() || self.anchored_start || self.anchored_end || self.role != Role::Alone;
        if self.avoids_nfa() || self.options.parallel {
            Allowance::Generous
        } else if self.options.has_std && is_seldom_run {
            Allowance::Lean
        } else {
            Allowance::Usual
        }
    }

    pub(super) fn budget(&self, allowance: Allowance) -> Budget {
        let budget = allowance.budget(self.role, self.nfa.steps.len(), self.subject.alphabet.classes.len());
        // A DFA seldom has fewer states than half the positions, or than a count has rounds.
        let is_hopeless =
            allowance == Allowance::Lean && (self.nfa.positions() > 2 * budget.states || self.has_counts());
        if is_hopeless { Budget { states: 0, ..budget } } else { budget }
    }

    /// The table of a DFA that reads forward, unless it is over `budget`.
    pub(super) fn table(&self, reports: Reports, budget: Budget) -> Option<Table> {
        let Subject { alphabet, frequencies, .. } = self.subject;
        Table::new(&subset::minimal(self.nfa, alphabet, reports, budget)?, alphabet, frequencies)
    }

    /// The table of the DFA that reads back from an end to the starts of matches.
    pub(super) fn reverse_table(&self, budget: Budget) -> Option<Table> {
        let (alphabet, patterns) = (self.subject.alphabet.mirrored(), Node::Alternation(self.subject.plain.clone()));
        let nfa = Nfa::new([(0, &rewrite::reversed(&patterns))]);
        Table::new(&subset::minimal(&nfa, &alphabet, Reports::Anchored, budget)?, &alphabet, &self.subject.frequencies)
    }
}
