//! Makes a working regex from the compiler's output, without rustc.
//!
//! Tables are read from the generated source. Functions are interpreted from the plan, and since the runtime calls
//! them through plain pointers, they find their data in a global: only the regex or set loaded last may be used.
//! Everything is leaked, so a long run starts a new process now and then.

use std::sync::RwLock;

use rekiln::__v2 as rt;
use rekiln_codegen::{
    automata::bits::BitMachine,
    internal::Compiled,
    plan::{
        captures::Captures,
        code::Code,
        program::Plan,
        scanner::Scanner,
        search::Search,
        set::{SetPlan, pieces::Piece},
    },
};
use rekiln_tests::subject::{SetSubject, Subject};

use crate::{
    interpret,
    literal::{Literal, leak},
    tables,
};

/// What the functions of the loaded programs need.
struct Loaded {
    /// The DFAs as code, in the order of `ATTEMPTS`.
    attempts: Vec<(&'static rt::Alphabet, &'static Code)>,
    /// The program that is not in a set, which alone may have other code, and the takers of its bit-parallel machine.
    alone: Option<(&'static rt::Alphabet, &'static Plan, &'static [u8])>,
}

static LOADED: RwLock<Loaded> = RwLock::new(Loaded { attempts: Vec::new(), alone: None });

/// The most programs with code that can be loaded at once. A set has one for each rule.
pub const MOST_PROGRAMS: usize = 16;

macro_rules! attempts {
    ($($index:literal)*) => { [$(attempt::<{ 2 * $index }>, attempt::<{ 2 * $index + 1 }>),*] };
}

type Attempt = fn(&[u8], usize, bool) -> rt::Attempt;

static ATTEMPTS: [Attempt; 2 * MOST_PROGRAMS] = attempts!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

fn attempt<const INDEX: usize>(h: &[u8], at: usize, early: bool) -> rt::Attempt {
    let (alphabet, code) = LOADED.read().unwrap().attempts[INDEX];
    interpret::attempt(alphabet, code, h, at, early)
}

/// What stands for the function of a search.
fn function(plan: &'static Search, alphabet: &'static rt::Alphabet) -> Attempt {
    let attempts = &mut LOADED.write().unwrap().attempts;
    attempts.push((alphabet, plan.strategy.code().expect("the source names a function")));
    ATTEMPTS[attempts.len() - 1]
}

fn relaxed(it: &Literal, plan: &'static Search, alphabet: &'static rt::Alphabet) -> rt::Relaxed {
    rt::Relaxed { code: function(plan, alphabet), sure_len: it["sure_len"].number() }
}

fn capture(h: &[u8], at: usize, slots: &mut [usize]) -> rt::Attempt {
    let (alphabet, plan, _) = LOADED.read().unwrap().alone.unwrap();
    let Captures::Tagged(code, offsets) = &plan.captures else { unreachable!("the groups are found by code") };
    interpret::capture(alphabet, (code, offsets), h, at, slots)
}

/// The number of words with which a machine is interpreted. Only a few widths are compiled.
fn words(machine: &BitMachine) -> usize {
    [1, 2, 8].into_iter().find(|&words| words >= machine.words()).unwrap_or(64)
}

fn scan(job: &mut rt::Scan<'_>) {
    let (_, plan, takers) = LOADED.read().unwrap().alone.unwrap();
    let Scanner::Bits(_, machine) = &plan.scanner else { unreachable!("the scanner is code") };
    match words(machine) {
        1 => interpret::scan_bits::<1>(job, machine, takers),
        2 => interpret::scan_bits::<2>(job, machine, takers),
        8 => interpret::scan_bits::<8>(job, machine, takers),
        _ => interpret::scan_bits::<64>(job, machine, takers),
    }
}

/// The source of one program.
struct Source<'s>(&'s str);

impl Source<'_> {
    fn item(&self, name: &str) -> Literal {
        Literal::find(self.0, name).unwrap_or_else(|| panic!("there is no item {name}"))
    }

    fn floor(&self, plan: &Plan) -> rt::Floor {
        // The step of a bit-parallel machine is code, which no literal can hold.
        let source = match self.0.split_once("ends: rt::Ends::Positions(&rt::BitParallel") {
            Some((before, after)) => format!("{before}{}", &after[after.find("automaton: ").unwrap()..]),
            None => self.0.to_owned(),
        };
        let it = Source(&source).item("FLOOR");
        let ends = match (&plan.scanner, it.field("ends")) {
            (Scanner::Bits(_, machine), _) => {
                let padded = if words(machine) > machine.words() { 64 * words(machine) - 63 } else { 1 };
                rt::Ends::Positions(&rt::BitParallel(scan), machine.labels.len().max(padded) as u32)
            }
            (_, None) => rt::Ends::Lazy,
            (_, Some(ends)) => match ends[""].name() {
                "Table" => rt::Ends::Table(leak(tables::table(&ends[""]))),
                "Simulation" => rt::Ends::Positions(&rt::Simulation, ends.argument(1).number()),
                _ => rt::Ends::Positions(leak(tables::lookahead(&ends[""])), ends.argument(1).number()),
            },
        };
        let (alphabet, nfa) =
            (leak(tables::alphabet(&self.item("ALPHABET"))), leak(tables::nfa(&it["automaton"]["nfa"])));
        rt::Floor {
            automaton: rt::Automaton { id: it["automaton"]["id"].number(), alphabet, nfa },
            utf8: it.has("utf8"),
            is_set: it.has("is_set"),
            ends_everywhere: it.has("ends_everywhere"),
            without_dfas: it.has("without_dfas"),
            ends,
            scan_cost: it.field("scan_cost").map_or(0, Literal::number),
            lazy_cost: it.field("lazy_cost").map_or(0, Literal::number),
            exact: it.option("exact").map(|it| {
                let context = it.option("context").map(|lens| [0, 1].map(|side| lens.list(Literal::number)[side]));
                leak(rt::Around { nfa: tables::nfa(&it["nfa"]), context }) as _
            }),
            sfa: it.option("sfa").map(tables::sfa).map(leak),
            ..rt::Floor::EMPTY
        }
    }

    fn backtracker(&self, it: &Literal) -> &'static rt::Backtracker {
        let shared = (it.name() == "BACKTRACKER").then(|| self.item("BACKTRACKER"));
        leak(rt::Backtracker::new(shared.as_ref().unwrap_or(it)[""].bytes()))
    }

    fn verifier(&self, it: &Literal, plan: &'static Search, alphabet: &'static rt::Alphabet) -> rt::Verifier {
        match it.name() {
            "Code" => rt::Verifier::Code(function(plan, alphabet)),
            "Relaxed" => rt::Verifier::Relaxed(leak(rt::Counted {
                relaxed: relaxed(&it[""]["relaxed"], plan, alphabet),
                exact: self.backtracker(&it[""]["exact"]),
            })),
            "Table" => rt::Verifier::Table(leak(tables::table(&it[""]))),
            "Backtracker" => rt::Verifier::Backtracker(self.backtracker(&it[""])),
            _ => rt::Verifier::Lazy,
        }
    }

    fn search(&self, it: &Literal, plan: &'static Search, shared: rt::Floor) -> rt::Search {
        let (has_code, prefilter) =
            (it.field("anchored_code").is_some(), |it: &Literal| rt::Prefilter::new(leak(tables::filter(&it[""]))));
        let [first_bytes, last_bytes] =
            ["first_bytes", "last_bytes"].map(|name| it.option(name).map(tables::byte_set).map(leak));
        let hits_are_matches = it.field("hits_are_matches").is_some();
        let checks_hits_cheaply = it.field("checks_hits_cheaply").is_some();
        let (own, it, empty) = (&it["floor"], &it["strategy"], rt::Attempts::EMPTY);
        let floor = rt::Floor {
            min_len: own["min_len"].number(),
            max_len: own.option("max_len").map(Literal::number),
            loop_free_len: own.field("loop_free_len").map_or(0, Literal::number),
            anchored_start: own.has("anchored_start"),
            anchored_end: own.has("anchored_end"),
            is_loose: own.has("is_loose"),
            parts: own.field("parts").map_or(shared.parts, tables::parts),
            filter: own.option("filter").map(prefilter),
            second_filter: own.option("second_filter").map(prefilter),
            prefers_second: own.field("prefers_second").is_some(),
            scan: shared.scan.filter(|_| own.field("scan").is_none()),
            hit_gap: own.field("hit_gap").map_or(0, Literal::number),
            forward: own.option("forward").map(tables::table).map(leak),
            reverse: own.option("reverse").map(tables::table).map(leak),
            ..shared
        };
        let verifier = |it: &Literal| self.verifier(it, plan, shared.automaton.alphabet);
        let attempts = |it: &Literal| rt::Attempts {
            reserved: (),
            loops: match it[".."].name() {
                "BY_CODE" => rt::Attempts::BY_CODE.loops,
                "BY_TABLE" => rt::Attempts::BY_TABLE.loops,
                _ => empty.loops,
            },
            verifier: verifier(&it["verifier"]),
            starts: it.field("starts").map_or(empty.starts, Literal::array),
            lead: it.option("lead").map(Literal::number),
            patience: it.field("patience").map_or(empty.patience, Literal::number),
        };
        let strategy: &dyn rt::Strategy = match it.name() {
            "Anchored" => leak(rt::Anchored(verifier(&it[""]))),
            "FromEnd" => leak(rt::FromEnd { final_bytes: it.option("final_bytes").map(tables::byte_set).map(leak) }),
            "Literal" => leak(rt::Literal { text: it.option("text").map(Literal::bytes) }),
            "UncountedRuns" => leak(rt::UncountedRuns(tables::runs(&it[""]))),
            "Runs" => leak(tables::runs(it)),
            "Attempts" => leak(attempts(it)),
            "Tokens" => leak(rt::Tokens {
                restarts: rt::Restarts { rows: it["restarts"]["rows"].bytes() },
                attempts: attempts(&it["attempts"]),
            }),
            "Unanchored" => leak(rt::Unanchored(relaxed(&it[""], plan, shared.automaton.alphabet))),
            "FloorOnly" => &rt::FloorOnly,
            other => panic!("the strategy {other} needs a line here"),
        };
        let anchored_code = has_code.then(|| ATTEMPTS[LOADED.read().unwrap().attempts.len() - 1]);
        rt::Search {
            floor,
            strategy,
            anchored_code,
            first_bytes,
            last_bytes,
            hits_are_matches,
            checks_hits_cheaply,
            reserved: (),
        }
    }

    fn program(&self, plan: &'static Plan) -> &'static rt::Program {
        let (it, floor) = (self.item("PROGRAM"), self.floor(plan));
        let shortest = it.option("shortest").zip(plan.shortest.as_ref());
        leak(rt::Program {
            reserved: (),
            pattern: &plan.pattern,
            names: plan.groups.iter().map(|group| group.name.as_deref()).collect::<Vec<_>>().leak(),
            static_groups: plan.static_groups,
            is_possessive: it.has("is_possessive"),
            search: self.search(&it["search"], &plan.search, floor),
            shortest: shortest.map(|(it, plan)| leak(self.search(it, plan, floor))),
            groups: it.field("groups").map_or(rt::Groups::Fixed(&[]), |groups| match groups.name() {
                "Fixed" => rt::Groups::Fixed(groups[""].list(|offset| offset.number::<u32>() as i32)),
                "Tagged" => rt::Groups::Tagged(capture),
                "Backtracker" => rt::Groups::Backtracker(self.backtracker(&groups[""])),
                _ => rt::Groups::Nfa,
            }),
        })
    }
}

/// The regex that `compiled` would become. `source` is its body.
pub fn regex(compiled: Compiled, source: &str) -> &'static dyn Subject {
    let Compiled::Regex(plan) = compiled else { panic!("it is a set") };
    // The comments at the top quote the pattern, which may look like code.
    let (plan, source): (&Plan, _) = (Box::leak(plan), Source(source.split_once("\nstatic COMPILED").unwrap().1));
    LOADED.write().unwrap().attempts.clear();
    let program = *source.program(plan);
    let takers = if let Scanner::Bits(..) = plan.scanner { source.item("TAKERS").bytes() } else { &[] };
    LOADED.write().unwrap().alone = Some((program.search.floor.automaton.alphabet, plan, takers));
    if plan.utf8 { leak(rt::Regex::__of(program)) } else { leak(rt::BytesRegex::__of(program)) }
}

/// The set that `compiled` would become. `source` is its body.
pub fn set(compiled: Compiled, source: &str) -> &'static dyn SetSubject {
    let Compiled::Set(plan) = compiled else { panic!("it is no set") };
    let plan: &SetPlan = Box::leak(plan);
    LOADED.write().unwrap().attempts.clear();
    let mut blocks = source.split(": &rt::Program = {\n").skip(1).map(Source);
    let programs = Vec::from_iter(plan.members.iter().map(|member| blocks.next().unwrap().program(member))).leak();
    let piece = |piece: &'static Piece| {
        let own = piece.own.as_ref().map(|own| blocks.next().unwrap().program(own));
        (piece.rule as u16, own.unwrap_or(programs[piece.rule]))
    };
    let pieces = Vec::from_iter(plan.pieces.iter().map(piece)).leak();
    let last = blocks.next().unwrap();
    let it = last.item("SET");
    let set = rt::Set {
        reserved: (),
        patterns: Vec::from_iter(programs.iter().map(|member| member.pattern)).leak(),
        union: last.program(&plan.union).search,
        rules: leak(rt::RuleList { programs, pieces }),
        anchored: it["anchored"].list(tables::table),
        anchored_if_long: it["anchored_if_long"].list(tables::table),
        filters_only_lines: it.has("filters_only_lines"),
        at_end: it["at_end"].list(tables::table),
        floating: it["floating"].list(tables::table),
        filtered: it.option("filtered").map(tables::shared_filter).map(leak),
        loose: it["loose"].bytes(),
        strands: it.field("strands").map_or(&[], |passes| passes.list(tables::strands)),
        outline: it.option("outline").map(|it| {
            leak(rt::Outline {
                nfa: leak(tables::nfa(&it["nfa"])),
                id: it["id"].number(),
                sure_lens: it["sure_lens"].bytes(),
            })
        }),
        bypass: it.option("bypass").map(|bypass| {
            let [head_start, dearer, is_default, strands] = [0, 1, 2, 3].map(|index| bypass.argument(index));
            leak(rt::Bypass::new(
                head_start.number(),
                dearer.number(),
                is_default.flag(),
                strands.list(tables::strands),
            ))
        }),
    };
    let members = programs.iter().map(|&&program| program);
    if plan.union.utf8 {
        leak(rt::RegexSet::__of(set, Vec::from_iter(members.map(rt::Regex::__of)).leak()))
    } else {
        leak(rt::BytesRegexSet::__of(set, Vec::from_iter(members.map(rt::BytesRegex::__of)).leak()))
    }
}
