//! The plan of one program: a pattern, or the alternation of a set's patterns.

use super::{
    around::{self, LookAround},
    budget::Role,
    captures::Captures,
    form::Form,
    functions::Functions,
    scanner::{self, Scanner, Verdict},
    search::Search,
    strategy::{Goal, Strategy, verifier::Verifier},
};
use crate::{
    Engine, Error, Options,
    analysis::{
        alphabet::{Alphabet, Label},
        groups::{self, Group, Offset},
    },
    automata::{nfa::Nfa, sfa::Sfa, subject::Subject},
    limits,
    syntax::{Parsed, look::Look, node::Node, rewrite},
};

/// This many groups are the fields of a record.
const FIELDS: usize = 5;

/// Everything that is generated for one program.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The source.
    pub pattern: String,
    /// What the program is for.
    pub role: Role,
    /// Whether haystacks are `&str`.
    pub utf8: bool,
    /// The groups, the whole match first.
    pub groups: Vec<Group>,
    /// How many take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
    /// Whether a `+` in the source was read as possessive.
    pub is_possessive: bool,
    /// Whether a match ends at every byte, although symbols are characters.
    pub ends_everywhere: bool,
    /// Whether an engine was asked for that builds no DFA.
    pub without_dfas: bool,
    /// The classes.
    pub alphabet: Alphabet,
    /// The automaton that every program carries.
    pub nfa: Nfa,
    /// What takes the place of that automaton and of the scanner, if those know only a pattern that matches more.
    pub around: Option<LookAround>,
    /// What finds ends.
    pub scanner: Scanner,
    /// Why each engine was chosen or not.
    pub verdicts: Vec<Verdict>,
    /// The SFA of the scanner's table.
    pub sfa: Option<Sfa>,
    /// How matches are found.
    pub search: Search,
    /// The same for the pattern without the start that no match needs, if it has one: `.{0,200}Watson` is `Watson`.
    pub shortest: Option<Search>,
    /// How groups are found.
    pub captures: Captures,
    /// The backtracker that finds them, or that has the last word on look-around, if it is worth being code.
    pub functions: Option<Functions>,
}

/// `node` without a needless start. A pattern that can match empty keeps it, as the floor has rules of its own for those.
fn latest<S: Clone>(node: &Node<S>, whole: &Form<'_>) -> Node<S> {
    if whole.shape.min > 0 { rewrite::latest(node) } else { node.clone() }
}

impl Plan {
    /// The plan for one pattern.
    pub fn new(pattern: &str, parsed: &Parsed, options: &Options, role: Role) -> Result<Plan, Error> {
        let subject = Subject::new(&[&parsed.tree], options.bytes)?;
        let plan = Plan::for_subject(&subject, groups::fixed_offsets(&parsed.tree, parsed.names.len()), options, role)?;
        let groups = groups::groups(&parsed.tree, &parsed.names);
        Ok(Plan {
            pattern: pattern.to_owned(),
            groups,
            static_groups: parsed.static_groups,
            is_possessive: parsed.is_possessive,
            ..plan
        })
    }

    /// A plan without names. `offsets` tells which slots are fixed; with none, it finds no groups.
    pub(super) fn for_subject(
        subject: &Subject,
        offsets: Vec<Option<Offset>>,
        options: &Options,
        role: Role,
    ) -> Result<Plan, Error> {
        let Subject { tree, alphabet, .. } = subject;
        let (common, pattern) = ((subject, options, role), subject.plain.first().filter(|_| role != Role::Union));
        let whole = Form::new(common, tree, pattern, &subject.nfa);

        // A pattern with many groups takes lines apart, so most of them match, however rare its literals look.
        let is_hot = role == Role::Alone && (!whole.has_rare_hits() || offsets.len() > 2 * FIELDS);

        if let Some(exact) = &subject.exact {
            let (around, search, captures, verdict) = around::plan(whole, exact, &offsets)?;
            let words = search.strategy.verifier().and_then(Verifier::backtracker).filter(|_| is_hot);
            let functions = words.and_then(|words| Functions::new(words, alphabet));
            let plan = Plan::with_search(common, search, captures);
            return Ok(Plan {
                nfa: subject.nfa.clone(),
                around: Some(around),
                ends_everywhere: false,
                verdicts: vec![verdict],
                functions,
                ..plan
            });
        }

        // Dropping a needless start changes no end, so the scanner too is built from the shortest form.
        let may_trim = options.engine.is_none() && !whole.anchored_start && !whole.anchored_end;
        // Even with no start to drop, `is_match` may get code of its own: if it has nothing to skip to, or needs little of the pattern.
        let needs_little =
            |pattern: &Node<Label>| pattern.size() > 64 && 3 * rewrite::earliest(pattern).size() < pattern.size();
        let is_apart = |trimmed: &Node<Label>| {
            Some(trimmed) != pattern || role == Role::Alone && (whole.is_busy() || needs_little(trimmed))
        };
        let trimmed = pattern.filter(|_| may_trim).map(|pattern| latest(pattern, &whole)).filter(is_apart);
        let trimmed = trimmed.map(|pattern| (latest(tree, &whole), Nfa::factored([(0, &pattern)], alphabet), pattern));
        let short = trimmed
            .as_ref()
            .map(|(tree, nfa, pattern)| Form::new(common, tree, Some(pattern), nfa).without_busy_filters());
        let scanning = short.as_ref().unwrap_or(&whole);
        let (scanner, mut verdicts) = scanner::choose(scanning)?;
        let sfa = scanner::plan_sfa(&scanner, scanning.filter.is_some(), options, &mut verdicts)?;
        let shortest = short.map(|form| {
            let (tree, structure) = (rewrite::earliest(form.tree), form.pattern.map(rewrite::earliest));
            Search::new(form, &Goal { tree: &tree, structure: structure.as_ref(), finds_spans: false })
        });

        let is_same = trimmed.as_ref().is_some_and(|trimmed| Some(&trimmed.2) == pattern);
        let shortest = shortest.filter(|search| {
            let is_other = matches!(search.strategy, Strategy::Unanchored(_)) || pattern.is_some_and(needs_little);
            !is_same || is_other && search.strategy.code().is_some()
        });

        let (captures, nfa, structure) = match offsets.iter().skip(2).copied().collect() {
            Some(fixed) => (Some(Captures::Fixed(fixed)), subject.nfa.clone(), pattern),
            None => {
                let nfa = Nfa::factored([(0, &subject.labelled[0])], alphabet);
                (Captures::new(&whole, &nfa, offsets), nfa, subject.labelled.first())
            }
        };
        let search = Search::new(whole, &Goal { tree, structure, finds_spans: true });
        let captures =
            captures.unwrap_or_else(|| Captures::by_structure(subject, search.strategy.verifier(), !options.bytes));
        let functions = match &captures {
            Captures::Backtracker(words) if is_hot => Functions::new(words, alphabet),
            _ => None,
        };
        Ok(Plan { nfa, scanner, verdicts, sfa, shortest, functions, ..Plan::with_search(common, search, captures) })
    }

    /// A plan with no more than a search.
    fn with_search((subject, options, role): (&Subject, &Options, Role), search: Search, captures: Captures) -> Plan {
        let Subject { tree, alphabet, .. } = subject;
        Plan {
            pattern: String::new(),
            is_possessive: false,
            role,
            utf8: !options.bytes,
            groups: vec![Group { name: None, optional: false }],
            static_groups: Some(1),
            ends_everywhere: options.bytes && alphabet.decodes() && tree.empty_where() == Look::ALWAYS,
            without_dfas: options.engine.is_some_and(|engine| !matches!(engine, Engine::Dfa | Engine::Sfa)),
            alphabet: alphabet.clone(),
            nfa: Nfa::new([]),
            around: None,
            scanner: Scanner::Lazy,
            verdicts: Vec::new(),
            sfa: None,
            search,
            shortest: None,
            captures,
            functions: None,
        }
    }

    /// Its searches: that of the whole pattern, then any of its shortest form.
    pub fn searches(&self) -> impl Iterator<Item = &Search> {
        [&self.search].into_iter().chain(&self.shortest)
    }

    /// Why the program cannot run without a heap, if it cannot.
    pub fn needs_heap(&self) -> Option<String> {
        let nodes = self.nfa.steps.len();
        let runs_nfa = !matches!(self.scanner, Scanner::Table(_) | Scanner::Bits(..))
            || matches!(self.captures, Captures::Nfa | Captures::Backtracker(_))
            || self.searches().any(|search| search.may_run_nfa(self.role));
        if self.around.is_some() {
            Some("its look-around or atomic groups need more than one character of context".to_owned())
        } else if self.groups.len() > limits::HEAPLESS_GROUPS {
            Some(format!("it has {} groups, and {} fit without one", self.groups.len(), limits::HEAPLESS_GROUPS))
        } else if runs_nfa && nodes > limits::HEAPLESS_NODES {
            Some(format!("it runs an NFA of {nodes} nodes, and {} fit without one", limits::HEAPLESS_NODES))
        } else {
            None
        }
    }
}
