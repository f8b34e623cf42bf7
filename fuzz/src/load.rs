//! Makes a working regex from the compiler's output, without rustc.
//!
//! Tables are read from the generated source. Functions are interpreted from the plan, and since the runtime calls
//! them through plain pointers, they find their data in a global: only the regex or set loaded last may be used.
//! Everything is leaked, so a long run starts a new process now and then.

use std::sync::RwLock;

use rekiln::__v1 as rt;
use rekiln_codegen::{
    automata::bits::BitMachine,
    internal::Compiled,
    plan::{
        Captures, Plan, Search,
        scanner::Scanner,
        set::{SetPlan, pieces::Piece},
    },
};
use rekiln_tests::subject::{SetSubject, Subject};

use crate::{
    interpret,
    literal::{Literal, leak},
    tables,
};

/// A program, and what its functions need.
struct Loaded {
    program: &'static rt::Program,
    plan: &'static Plan,
    runs: Option<rt::Runs>,
    lookahead: Option<rt::Lookahead>,
    takers: &'static [u8],
}

static LOADED: RwLock<Vec<&'static Loaded>> = RwLock::new(Vec::new());

/// The most programs with code that can be loaded at once. A set has one for each rule.
pub const MOST_PROGRAMS: usize = 16;

macro_rules! attempts {
    ($($index:literal)*) => { [$(attempt::<$index>),*] };
}

type Attempt = fn(&[u8], usize, bool) -> rt::Attempt;

/// The function for each place in `LOADED`.
static ATTEMPTS: [Attempt; MOST_PROGRAMS] = attempts!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

fn loaded(program: &rt::Program) -> &'static Loaded {
    LOADED.read().unwrap().iter().find(|loaded| std::ptr::eq(program, loaded.program)).unwrap()
}

fn attempt<const INDEX: usize>(h: &[u8], at: usize, early: bool) -> rt::Attempt {
    let loaded = LOADED.read().unwrap()[INDEX];
    let Search::Code(code) = &loaded.plan.search else { unreachable!("the search is code") };
    interpret::attempt(loaded.program, code, h, at, early)
}

fn capture(h: &[u8], at: usize, slots: &mut [usize]) -> rt::Attempt {
    let loaded = LOADED.read().unwrap()[0];
    let Captures::Tagged(code, offsets) = &loaded.plan.captures else { unreachable!("the groups are found by code") };
    interpret::capture(loaded.program, (code, offsets), h, at, slots)
}

fn search(program: &rt::Program, h: &[u8], cursor: &mut rt::Cursor, out: &mut [rt::Span]) -> usize {
    let loaded = loaded(program);
    match &loaded.runs {
        Some(runs) => rt::search_runs(|| (loaded.program, runs), h, cursor, out),
        None => rt::search_with(program, h, cursor, out, ATTEMPTS[0]),
    }
}

/// The number of words with which a machine is interpreted. Only a few widths are compiled.
fn words(machine: &BitMachine) -> usize {
    [1, 2, 8].into_iter().find(|&words| words >= machine.words()).unwrap_or(64)
}

fn scan(program: &rt::Program, job: &mut rt::Scan<'_>) {
    let loaded = loaded(program);
    match &loaded.plan.scanner {
        Scanner::Bits(_, machine) => match words(machine) {
            1 => interpret::scan_bits::<1>(program, job, machine, loaded.takers),
            2 => interpret::scan_bits::<2>(program, job, machine, loaded.takers),
            8 => interpret::scan_bits::<8>(program, job, machine, loaded.takers),
            _ => interpret::scan_bits::<64>(program, job, machine, loaded.takers),
        },
        _ => rt::scan_lookahead(program, job, loaded.lookahead.as_ref().unwrap()),
    }
}

fn program(source: &str, plan: &'static Plan) -> &'static rt::Program {
    let item = |name| Literal::find(source, name);
    let (it, empty) = (item("PROGRAM").unwrap(), rt::Program::EMPTY);
    let flag = |name| it.field(name).is_some_and(Literal::flag);
    let index = LOADED.read().unwrap().len();
    let program = leak(rt::Program {
        pattern: &plan.pattern,
        id: it["id"].number(),
        names: plan.groups.iter().map(|group| group.name.as_deref()).collect::<Vec<_>>().leak(),
        static_groups: plan.static_groups,
        utf8: flag("utf8"),
        min_len: it["min_len"].number(),
        max_len: it.option("max_len").map(Literal::number),
        anchored_start: flag("anchored_start"),
        anchored_end: flag("anchored_end"),
        ends_everywhere: flag("ends_everywhere"),
        alphabet: leak(tables::alphabet(&item("ALPHABET").unwrap())),
        nfa: tables::nfa(&it["nfa"]),
        starts: it.field("starts").map_or(empty.starts, Literal::array),
        lead: it.option("lead").map(Literal::number),
        filter: it.option("filter").map(tables::filter).map(leak),
        parts: it.field("parts").map_or(empty.parts, tables::parts),
        ends: it.option("ends").map(tables::table).map(leak),
        anchored: it.option("anchored").map(tables::table).map(leak),
        backward: it.option("backward").map(tables::table).map(leak),
        sfa: it.option("sfa").map(tables::sfa).map(leak),
        state_bits: match &plan.scanner {
            Scanner::Bits(_, machine) if words(machine) > machine.words() => 64 * words(machine) as u32 - 63,
            _ => it.field("state_bits").map_or(0, Literal::number),
        },
        scan: match it["scan"].name() {
            "scan_table" => rt::scan_table,
            "scan_lazy" => rt::scan_lazy,
            "scan_nfa" => rt::scan_nfa,
            _ => scan,
        },
        search: match it["search"].name() {
            "search_whole" => rt::search_whole,
            "search_code" => rt::search_code,
            "search_table" => rt::search_table,
            "search_lazy" => rt::search_lazy,
            "search_windows" => rt::search_windows,
            _ => search,
        },
        sweep: it.option("sweep").map(|_| rt::search_sweep as _),
        whole: it.option("whole").map(|_| ATTEMPTS[index]),
        code: it.option("code").map(|_| ATTEMPTS[index]),
        loop_free_len: it.field("loop_free_len").map_or(empty.loop_free_len, Literal::number),
        patience: it.field("patience").map_or(empty.patience, Literal::number),
        scan_cost: it.field("scan_cost").map_or(empty.scan_cost, Literal::number),
        final_bytes: it.option("final_bytes").map(tables::byte_set).map(leak),
        groups: match it["groups"].name() {
            "Fixed" => rt::Groups::Fixed(it["groups"][""].list(|offset| offset.number::<u32>().cast_signed())),
            "Tagged" => rt::Groups::Tagged(capture),
            _ => rt::Groups::Nfa,
        },
    });
    let (runs, lookahead) = (item("RUNS").as_ref().map(tables::runs), item("TABLE").as_ref().map(tables::lookahead));
    let takers = item("TAKERS").map_or(&[][..], |takers| takers.bytes());
    LOADED.write().unwrap().push(leak(Loaded { program, plan, runs, lookahead, takers }));
    program
}

/// The regex that `compiled` would become.
pub fn regex(compiled: Compiled) -> &'static dyn Subject {
    let source = compiled.body();
    let Compiled::Regex(plan) = compiled else { panic!("it is a set") };
    LOADED.write().unwrap().clear();
    // The comments at the top quote the pattern, which may look like code.
    let program = program(source.split_once("\nstatic COMPILED").unwrap().1, Box::leak(plan));
    if program.utf8 { leak(rt::Regex::__new(program)) } else { leak(rt::BytesRegex::__new(program)) }
}

/// The set that `compiled` would become.
pub fn set(compiled: Compiled) -> &'static dyn SetSubject {
    let source = compiled.body();
    let Compiled::Set(plan) = compiled else { panic!("it is no set") };
    let plan: &SetPlan = Box::leak(plan);
    LOADED.write().unwrap().clear();
    let mut blocks = source.split(": &rt::Program = {\n").skip(1);
    let members = Vec::from_iter(plan.members.iter().map(|member| program(blocks.next().unwrap(), member))).leak();
    let piece = |piece: &'static Piece| {
        let own = piece.own.as_ref().map(|own| program(blocks.next().unwrap(), own));
        (piece.rule as u16, own.unwrap_or(members[piece.rule]))
    };
    let pieces = Vec::from_iter(plan.pieces.iter().map(piece)).leak();
    let last = blocks.next().unwrap();
    let it = Literal::find(last, "SET").unwrap();
    let set = leak(rt::Set {
        patterns: Vec::from_iter(members.iter().map(|member| member.pattern)).leak(),
        union: program(last, &plan.union),
        members,
        anchored: it["anchored"].list(tables::table),
        floating: it["floating"].list(tables::table),
        clues: it.option("clues").map(tables::clues).map(leak),
        loose: it["loose"].bytes(),
        strands: it.field("strands").map_or(&[], |passes| passes.list(tables::strands)),
        pieces,
        bypass: Literal::find(last, "BYPASS").map(|bypass| {
            let [head_start, dearer, at_first] = [0, 1, 2].map(|index| bypass.argument(index));
            let strands = Literal::find(last, "STRANDS").unwrap().list(tables::strands);
            leak(rt::Bypass::new(head_start.number(), dearer.number(), at_first.flag(), strands))
        }),
    });
    let members = set.members.iter().copied();
    if set.union.utf8 {
        leak(rt::RegexSet::__new(set, Vec::from_iter(members.map(rt::Regex::__new)).leak()))
    } else {
        leak(rt::BytesRegexSet::__new(set, Vec::from_iter(members.map(rt::BytesRegex::__new)).leak()))
    }
}
