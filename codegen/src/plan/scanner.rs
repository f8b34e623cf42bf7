//! Chooses the machine that finds match ends, and records why.

use super::{
    budget::{Allowance, FunctionSize, Role},
    cost,
    form::Form,
};
use crate::{
    Engine, Error, Options,
    automata::{
        bits::{BitMachine, Obstacle},
        dfa::Budget,
        nfa::Nfa,
        positions::Positions,
        sfa::Sfa,
        subset::Reports,
        table::Table,
    },
};

/// The most positions in words that are unrolled. It is the size of the runtime's heapless state.
const MOST_BITS: usize = 4096;
/// The most positions for which the Glushkov automaton is bit-parallel: its table grows with their square.
const MOST_FOLLOW_BITS: usize = 256;
/// The most steps spent on writing out follow sets.
const FOLLOW_WORK: usize = 6_000_000;
/// An SFA with more bytes of transitions leaves the second-level cache, and loses to one thread.
const SFA_CACHE: usize = 256 << 10;

/// A machine that finds ends.
#[derive(Clone, Debug)]
pub enum Scanner {
    /// The minimal DFA.
    Table(Table),
    /// SHIFT-AND, BPD or the bit-parallel Glushkov automaton.
    Bits(Engine, BitMachine),
    /// The dual Glushkov automaton with look-ahead.
    Lookahead(Positions),
    /// A DFA built at run time, or the NFA without `std`.
    Lazy,
    /// The NFA.
    Nfa,
}

impl Scanner {
    /// The power of two by which it is slower than a table.
    pub fn relative_cost(&self) -> u8 {
        let cost = match self {
            Scanner::Table(table) => cost::table(table.bytes()),
            Scanner::Bits(_, machine) => cost::bits(machine),
            Scanner::Lazy => cost::table(0),
            Scanner::Lookahead(_) | Scanner::Nfa => cost::lookahead(0, false),
        };
        ((cost / cost::table(0)) as u32).max(1).ilog2().min(4) as u8
    }

    /// The engine that it counts as.
    pub fn engine(&self) -> Engine {
        match self {
            Scanner::Table(_) => Engine::Dfa,
            Scanner::Bits(engine, _) => *engine,
            Scanner::Lookahead(_) => Engine::Glushkov,
            Scanner::Lazy | Scanner::Nfa => Engine::Nfa,
        }
    }
}

/// What the planner found out about one engine.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// The engine.
    pub engine: Engine,
    /// Its estimated nanoseconds for each byte, if it was built.
    pub cost: Option<f64>,
    /// Why it was chosen or not.
    pub reason: String,
}

/// A scanner and its cost, or why there is none.
fn build(form: &Form<'_>, engine: Engine, forced: bool) -> Result<(Scanner, f64), String> {
    let (bits, has_gaps) = (|machine: BitMachine| (cost::bits(&machine), machine), form.has_gaps());
    let is_allowed = |machine: &BitMachine| FunctionSize { depth: 2, statements: machine.statements() }.is_allowed();
    // A DFA built at run time would keep overflowing on such a pattern, whose code is one word.
    let is_short_gap = has_gaps && !form.has_counts() && !form.anchored_start && form.nfa.positions() <= 64;
    let pattern = match (engine, form.pattern) {
        (Engine::Dfa | Engine::Sfa, _) => {
            let budget = form.budget(if forced { Allowance::Forced } else { form.allowance() });
            let table = form.table(Reports::Ends, budget).ok_or_else(|| {
                format!("its DFA is over the budget of {} states or {} steps to build", budget.states, budget.work)
            })?;
            let cost = cost::table(table.bytes());
            return Ok((Scanner::Table(table), cost));
        }
        (Engine::Nfa, _) if forced => return Ok((Scanner::Nfa, cost::nfa(form.nfa.positions(), has_gaps))),
        (Engine::Nfa, _) => return Ok((Scanner::Lazy, cost::lazy(has_gaps))),
        _ if !forced && form.allowance() == Allowance::Lean && !(engine == Engine::ShiftAnd && is_short_gap) => {
            return Err("searches seldom reach the scanner, so no code is spent on it".to_owned());
        }
        (_, Some(pattern)) if form.role == Role::Alone => pattern,
        _ => return Err("the rules of a set get no generated code".to_owned()),
    };
    match engine {
        Engine::ShiftAnd | Engine::Bpd => {
            let machine =
                BitMachine::layered(pattern, engine == Engine::ShiftAnd, MOST_BITS).map_err(
                    |obstacle| match obstacle {
                        Obstacle::InnerAssertion => {
                            "it has an assertion that is neither at its start nor at its end".to_owned()
                        }
                        Obstacle::Alternation => {
                            "it has an alternation, or a class whose members differ in length".to_owned()
                        }
                        Obstacle::RepeatedGroup => {
                            "it has an optional or repeated part of more than one symbol".to_owned()
                        }
                        Obstacle::TooLong => format!("it has more than {MOST_BITS} positions"),
                    },
                )?;
            if !is_allowed(&machine) {
                return Err("it has loops of so many lengths that its code would be too large".to_owned());
            }
            let (cost, machine) = bits(machine);
            Ok((Scanner::Bits(engine, machine), cost))
        }
        Engine::Glushkov if !forced && form.nfa.positions() > 8 * MOST_FOLLOW_BITS => {
            Err("its look-ahead table would be slower than a DFA built at run time".to_owned())
        }
        _ => {
            let unfactored = pattern.size() <= MOST_FOLLOW_BITS;
            let nfa = if unfactored { &Nfa::new([(0, pattern)]) } else { form.nfa };
            let positions = Positions::new(nfa, if forced { FOLLOW_WORK } else { FOLLOW_WORK / 30 });
            let positions =
                positions.ok_or("it has so many optional parts in a row that its transitions run into millions")?;
            let machine = (positions.end() <= MOST_FOLLOW_BITS).then(|| BitMachine::glushkov(&positions));
            Ok(match machine.filter(|machine| machine.guarded.len() <= 8 && is_allowed(machine)).map(bits) {
                Some((cost, machine)) => (Scanner::Bits(engine, machine), cost),
                None => {
                    let cost = cost::lookahead(positions.end(), has_gaps);
                    (Scanner::Lookahead(positions), cost)
                }
            })
        }
    }
}

fn refusal(engine: Engine, reason: &str, able: Engine) -> Error {
    let help = format!("`engine = {able}` can; without `engine`, the fastest that can is chosen");
    Error::new(format!("`engine = {engine}` cannot take this pattern: {reason}"), help)
}

/// The forced scanner, or else the cheapest.
pub(super) fn choose(form: &Form<'_>) -> Result<(Scanner, Vec<Verdict>), Error> {
    if let Some(engine) = form.options.engine {
        let (scanner, cost) = build(form, engine, true).map_err(|reason| {
            let others = [Engine::Bpd, Engine::Glushkov].into_iter().filter(|&other| other != engine);
            refusal(engine, &reason, { others }.find(|&other| build(form, other, true).is_ok()).unwrap_or(Engine::Nfa))
        })?;
        return Ok((scanner, vec![Verdict { engine, cost: Some(cost), reason: "it was asked for".to_owned() }]));
    }
    let (mut best, mut least, mut verdicts) = (Scanner::Lazy, f64::INFINITY, Vec::new());
    for engine in [Engine::Dfa, Engine::ShiftAnd, Engine::Bpd, Engine::Glushkov, Engine::Nfa] {
        let built = if least <= cost::table(0) {
            Err(format!("not tried, since {} is as fast as it can be", best.engine()))
        } else {
            build(form, engine, false)
        };
        verdicts.push(match built {
            Ok((scanner, cost)) => {
                if cost < least {
                    (best, least) = (scanner, cost);
                }
                Verdict { engine, cost: Some(cost), reason: String::new() }
            }
            Err(reason) => Verdict { engine, cost: None, reason },
        });
    }
    for verdict in &mut verdicts {
        if let Some(cost) = verdict.cost {
            let rank = if verdict.engine == best.engine() { "the cheapest" } else { "not cheaper" };
            verdict.reason = format!("{rank}, at an estimated {cost:.1} ns a byte");
        }
    }
    Ok((best, verdicts))
}

/// The SFA, if it is forced, or asked for and worth having.
pub(super) fn plan_sfa(
    scanner: &Scanner,
    filtered: bool,
    options: &Options,
    verdicts: &mut Vec<Verdict>,
) -> Result<Option<Sfa>, Error> {
    let forced = options.engine == Some(Engine::Sfa);
    let built = match scanner {
        _ if !forced && !options.parallel => Err("it is built only for `parallel = true`".to_owned()),
        _ if filtered => Err("the filter is faster, and threads overlap their chunks instead".to_owned()),
        Scanner::Table(table) if !forced && table.on_paths * 4 >= table.states * 3 => {
            Err("most states lie on paths that SIMD checks faster; threads guess their first state instead".to_owned())
        }
        Scanner::Table(table) => {
            let cached = SFA_CACHE / (2 * table.classes);
            let states = if forced { 60_000 } else { cached.min(60_000) }.min((4 << 20) / table.open.len());
            Sfa::new(table, Budget { states, work: 30_000_000 })
                .ok_or_else(|| format!("its SFA is over the budget of {states} states"))
        }
        _ => Err("it needs a DFA".to_owned()),
    };
    match &built {
        Err(reason) if forced => return Err(refusal(Engine::Sfa, reason, Engine::Dfa)),
        _ if forced => {}
        Ok(_) => verdicts.push(Verdict {
            engine: Engine::Sfa,
            cost: None,
            reason: "it was asked for, and fits the cache".to_owned(),
        }),
        Err(reason) => verdicts.push(Verdict { engine: Engine::Sfa, cost: None, reason: reason.clone() }),
    }
    Ok(built.ok())
}
