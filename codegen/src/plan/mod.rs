//! Decides what to run. A plan is plain data: `emit` writes it out, and `report` describes it.

pub mod code;
pub mod cost;
pub mod filter;
pub mod flow;
mod pairs;
mod prefixes;
mod probes;
pub mod report;
pub mod runs;
pub mod scanner;
pub mod set;
mod starts;

use crate::{
    Engine, Error, Options,
    analysis::{
        alphabet::{Alphabet, Label},
        frequency::Frequencies,
        groups::{self, Group, Offset},
        shape::{self, Shape},
    },
    automata::{
        dfa::Budget,
        nfa::Nfa,
        sfa::Sfa,
        subset::{self, Reports},
        table::Table,
        tagged,
    },
    limits,
    ordered::ToVec,
    syntax::{
        self, Parsed,
        bytes::ByteSet,
        look::{Kind, Look},
        node::{Node, Tree},
        rewrite,
    },
};
use code::Code;
use filter::Filter;
use runs::Runs;
use scanner::{Scanner, Verdict};

/// The most states of a tagged DFA, which is always emitted as code.
const TAGGED_STATES: usize = 700;

/// How leftmost-first matches are found.
#[derive(Clone, Debug)]
pub enum Search {
    /// From bit masks of one class.
    Runs(Runs),
    /// By attempts with the anchored DFA as code.
    Code(Code),
    /// By attempts with the anchored table.
    Table,
    /// By attempts with a DFA built at run time.
    Lazy,
    /// By running the NFA near each end that the scanner finds.
    Windows,
}

/// How groups are found.
#[derive(Clone, Debug)]
pub enum Captures {
    /// Every slot is at a fixed offset.
    Fixed(Vec<Offset>),
    /// A tagged DFA records the slots that are not.
    Tagged(Box<Code>, Vec<Option<Offset>>),
    /// By running the NFA over the match.
    Nfa,
}

/// What a program is for, which decides how much is spent on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A regex of its own.
    Alone,
    /// One of a few rules: small tables, and code for an attempt.
    OneOfFew,
    /// One of many: small tables, and no code.
    OneOfMany,
    /// All the rules of a set: only machines that tell which rule matched.
    Union,
}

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
    /// The lengths of a match.
    pub shape: Shape,
    /// How far a walk can read without going round a loop.
    pub loop_free_len: u32,
    /// Whether a DFA built at run time finds the start of a match where that is hard to find otherwise.
    pub sweeps: bool,
    /// What a match is made of, last part first.
    pub parts: Vec<Shape>,
    /// Whether every match starts at the start of the haystack.
    pub anchored_start: bool,
    /// Whether haystacks are likely to be shorter than a vector, as where a short string is validated.
    pub short_haystacks: bool,
    /// Whether every match ends at its end.
    pub anchored_end: bool,
    /// If so, the bytes with which it may end, unless it may be empty.
    pub final_bytes: Option<ByteSet>,
    /// Whether a match ends at every byte, although symbols are characters.
    pub ends_everywhere: bool,
    /// The classes.
    pub alphabet: Alphabet,
    /// The automaton that every program carries.
    pub nfa: Nfa,
    /// For each byte, the kinds after which it may start a match.
    pub starts: [u8; 256],
    /// The label of a loop with which every match starts.
    pub lead: Option<Label>,
    /// What skips to likely matches.
    pub filter: Option<Filter>,
    /// What finds ends.
    pub scanner: Scanner,
    /// Why each engine was chosen or not.
    pub verdicts: Vec<Verdict>,
    /// The SFA of the scanner's table.
    pub sfa: Option<Sfa>,
    /// The anchored leftmost-first DFA.
    pub anchored: Option<Table>,
    /// The DFA that reads back to where a match may start.
    pub backward: Option<Table>,
    /// How matches are found.
    pub search: Search,
    /// How many times over attempts may read a stretch in vain before the search turns careful.
    pub patience: u16,
    /// The scanner takes two to this power as long as a table does.
    pub scan_cost: u8,
    /// How groups are found.
    pub captures: Captures,
}

/// A pattern, or the patterns of a set, in the forms that planning needs.
pub struct Subject {
    /// The alternation of the patterns, without groups.
    pub tree: Tree,
    /// The classes.
    pub alphabet: Alphabet,
    /// Each pattern over labels, with its groups.
    pub labelled: Vec<Node<Label>>,
    /// The same without groups.
    pub plain: Vec<Node<Label>>,
    /// Further trees over the same labels.
    pub extra: Vec<Node<Label>>,
    /// The NFA of `plain`.
    pub nfa: Nfa,
    /// What the text is likely to hold.
    pub frequencies: Frequencies,
}

impl Subject {
    /// Finds the alphabet and the NFA of `trees`.
    pub fn new(trees: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        Subject::with_extra(trees, &[], bytes)
    }

    /// `extra` are made of parts of `trees`, and are only labelled.
    fn with_extra(trees: &[&Tree], extra: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        let mut each: Vec<Tree> = trees.iter().map(|tree| rewrite::without_groups(tree)).into_vec();
        // An empty match inside a character needs a symbol at every byte, unless one ends at every byte anyway.
        let inside = |look: Look| look.holds(Kind::Invalid, Kind::Invalid) && (look != Look::ALWAYS || trees.len() > 1);
        let (alphabet, mut labelled) =
            Alphabet::new(&[trees, extra].concat(), bytes && each.iter().any(|tree| inside(tree.empty_where())));
        let extra = labelled.split_off(trees.len());
        let nodes = labelled.iter().map(Node::size).fold(0, usize::saturating_add);
        syntax::check_size(if trees.len() == 1 { "pattern" } else { "set" }, nodes)?;
        let plain: Vec<Node<Label>> = labelled.iter().map(rewrite::without_groups).into_vec();
        let tree = if each.len() == 1 { each.remove(0) } else { Node::Alternation(each) };
        Ok(Subject {
            nfa: Nfa::factored((0..).zip(&plain), &alphabet),
            frequencies: Frequencies::of(&tree),
            tree,
            alphabet,
            labelled,
            plain,
            extra,
        })
    }

    /// What a DFA may cost. It grows with the pattern, so a word list gets its trie and an explosion ends early.
    fn budget(&self, role: Role, forced: bool) -> Budget {
        let nodes = self.nfa.steps.len();
        let (states, entries, work) = match role {
            _ if forced => (60_000, 4_000_000, 60_000_000),
            Role::Alone => {
                ((2500 + 2 * nodes).min(40_000), 120_000 + 60 * nodes, (1_500_000 + 600 * nodes).min(20_000_000))
            }
            Role::OneOfFew | Role::OneOfMany => (100 + 2 * nodes, 6000, 60_000 + (100 * nodes).min(400_000)),
            Role::Union => (4000, 120_000, 3_000_000),
        };
        Budget { states: states.min(entries / self.alphabet.classes.len()), work }
    }
}

impl Plan {
    /// The plan for one pattern.
    pub fn new(pattern: &str, parsed: &Parsed, options: &Options, role: Role) -> Result<Plan, Error> {
        let subject = Subject::new(&[&parsed.tree], options.bytes)?;
        let offsets = groups::fixed_offsets(&parsed.tree, parsed.names.len());
        let (captures, nfa) = plan_captures(&subject, offsets, options, role);
        let plan = Plan::for_subject(&subject, options, role)?;
        let groups = groups::groups(&parsed.tree, &parsed.names);
        let nfa = nfa.unwrap_or(subject.nfa);
        Ok(Plan { pattern: pattern.to_owned(), groups, static_groups: parsed.static_groups, captures, nfa, ..plan })
    }

    /// A plan that finds no groups.
    fn for_subject(subject: &Subject, options: &Options, role: Role) -> Result<Plan, Error> {
        let Subject { tree, alphabet, frequencies, .. } = subject;
        let (utf8, shape) = (!options.bytes, Shape::of(tree));
        let (anchored_start, anchored_end) = (tree.requires(Look::is_start), tree.requires(Look::is_end));
        let filtered = !anchored_start && shape.min > 0 && options.engine != Some(Engine::Sfa);
        let filter =
            if filtered { Filter::new(tree, frequencies, matches!(role, Role::Alone | Role::Union)) } else { None };
        let (scanner, mut verdicts) = scanner::choose(subject, options.engine, role)?;
        let sfa = scanner::plan_sfa(&scanner, filter.is_some(), options, &mut verdicts)?;
        let runs = (options.engine.is_none()
            && matches!(role, Role::Alone | Role::OneOfFew)
            && !anchored_start
            && !anchored_end)
            .then(|| Runs::new(subject, utf8));
        let (search, anchored) = match runs.flatten() {
            Some(runs) => (Search::Runs(runs), None),
            None => {
                plan_search(subject, &scanner, options, role, anchored_start || shape.max.is_some_and(|max| max <= 64))
            }
        };
        let (lead, parts) = (starts::lead(subject), shape::parts(&tree.items().iter().map(Shape::of).into_vec()));
        let sweeps = options.engine.is_none()
            && !anchored_start
            && shape.min > 0
            && scanner::wants_sweeps(subject, &scanner, &parts);
        Ok(Plan {
            pattern: String::new(),
            role,
            scan_cost: cost::relative(&scanner),
            patience: cost::patience(&search),
            utf8,
            groups: vec![Group { name: None, optional: false }],
            static_groups: Some(1),
            shape,
            sweeps,
            loop_free_len: shape::loop_free_len(tree),
            backward: if anchored_start { None } else { starts::backward(subject, &parts) },
            parts,
            anchored_start,
            short_haystacks: anchored_start && anchored_end && shape.min < 5,
            anchored_end,
            final_bytes: (anchored_end && shape.min > 0 && (!anchored_start || role != Role::Alone))
                .then(|| shape::final_bytes(tree)),
            ends_everywhere: !utf8 && alphabet.decodes() && tree.empty_where() == Look::ALWAYS,
            alphabet: alphabet.clone(),
            nfa: subject.nfa.clone(),
            starts: starts::table(subject, lead, utf8),
            lead,
            filter,
            scanner,
            verdicts,
            sfa,
            anchored,
            search,
            captures: Captures::Fixed(Vec::new()),
        })
    }

    /// Why the program cannot run without a heap, if it cannot.
    pub fn needs_heap(&self) -> Option<String> {
        let nodes = self.nfa.steps.len();
        let unbounded = self.shape.fixed().is_none();
        let runs_nfa = !matches!(self.scanner, Scanner::Table(_) | Scanner::Bits(..))
            || matches!(self.captures, Captures::Nfa)
            || match self.search {
                Search::Lazy | Search::Windows => unbounded,
                Search::Runs(_) => matches!(self.captures, Captures::Tagged(..)),
                Search::Code(_) | Search::Table => {
                    matches!(self.captures, Captures::Tagged(..)) && !self.anchored_start
                }
            };
        if self.groups.len() > limits::HEAPLESS_GROUPS {
            Some(format!("it has {} groups, and {} fit without one", self.groups.len(), limits::HEAPLESS_GROUPS))
        } else if runs_nfa && nodes > limits::HEAPLESS_NODES {
            Some(format!("it runs an NFA of {nodes} nodes, and {} fit without one", limits::HEAPLESS_NODES))
        } else {
            None
        }
    }
}

/// Whether the anchored DFAs may do the searching.
fn uses_dfas(options: &Options) -> bool {
    matches!(options.engine, None | Some(Engine::Dfa))
}

/// `rereads_little` tells that attempts cannot add up to quadratic time, so that code needs no table behind it.
fn plan_search(
    subject: &Subject,
    scanner: &Scanner,
    options: &Options,
    role: Role,
    rereads_little: bool,
) -> (Search, Option<Table>) {
    let Subject { nfa, alphabet, frequencies, .. } = subject;
    let wanted = uses_dfas(options) || options.engine == Some(Engine::Sfa);
    let matcher =
        wanted.then(|| subset::minimal(nfa, alphabet, Reports::Leftmost, subject.budget(role, false))).flatten();
    let table = |matcher| Table::new(matcher, alphabet, frequencies);
    if let Some(matcher) = &matcher {
        let coded = matches!(role, Role::Alone | Role::OneOfFew)
            && uses_dfas(options)
            && matcher.dfa.states() <= cost::CODE_STATES;
        let code =
            coded.then(|| Code::of_matcher(&matcher.dfa, subject, !options.bytes)).filter(cost::code_beats_table);
        match code {
            Some(code) if rereads_little => return (Search::Code(code), None),
            Some(code) => return (Search::Code(code), table(matcher)),
            None => {}
        }
    }
    match (matcher.as_ref().and_then(table), scanner) {
        (Some(table), _) => (Search::Table, Some(table)),
        (None, Scanner::Lazy | Scanner::Table(_)) if options.engine.is_none() => (Search::Lazy, None),
        (None, _) => (Search::Windows, None),
    }
}

/// Also gives the NFA with its groups, if they are not all fixed.
fn plan_captures(
    subject: &Subject,
    offsets: Vec<Option<Offset>>,
    options: &Options,
    role: Role,
) -> (Captures, Option<Nfa>) {
    if let Some(fixed) = offsets[2..].iter().copied().collect() {
        return (Captures::Fixed(fixed), None);
    }
    let nfa = Nfa::factored([(0, &subject.labelled[0])], &subject.alphabet);
    let tracked: Vec<bool> = offsets.iter().map(Option::is_none).into_vec();
    let budget = Budget { states: TAGGED_STATES, work: 4_000_000 };
    let tagged =
        (role == Role::Alone && uses_dfas(options)).then(|| tagged::tagged(&nfa, &subject.alphabet, &tracked, budget));
    let code = tagged
        .flatten()
        .map(|tagged| Code::of_tagged(&tagged, subject, !options.bytes))
        .filter(|code| code.size() <= cost::CODE_SIZE);
    (code.map_or(Captures::Nfa, |code| Captures::Tagged(Box::new(code), offsets)), Some(nfa))
}
