//! A strategy, and what its floor needs besides the NFA and the scanner.

use super::{
    budget::{Allowance, Role},
    filter::{Filter, SecondFilter, Test},
    form::Form,
    strategy::{Goal, Strategy, attempts, verifier::Verifier},
};
use crate::{
    analysis::shape::{self, Shape},
    automata::{subset::Reports, table::Table},
    syntax::bytes::ByteSet,
};

/// The contents of the runtime's `Search` that differ between the forms of a pattern.
#[derive(Clone, Debug)]
pub struct Search {
    /// The lengths of a match.
    pub shape: Shape,
    /// How far a walk can read without going round a loop.
    pub loop_free_len: u32,
    /// What a match is made of, last part first.
    pub parts: Vec<Shape>,
    /// Whether those tell so little that a DFA has to bound where a match starts.
    pub is_loose: bool,
    /// Whether every match starts at the start of the haystack.
    pub anchored_start: bool,
    /// Whether every match ends at its end.
    pub anchored_end: bool,
    /// If it is anchored there, the bytes with which a match may begin, where testing for them saves a call.
    pub first_bytes: Option<ByteSet>,
    /// If it is anchored at the end, the bytes with which a match may end, unless that may be empty.
    pub last_bytes: Option<ByteSet>,
    /// What skips to likely matches.
    pub filter: Option<Filter>,
    /// What takes its place on text where it hits too often.
    pub second_filter: Option<SecondFilter>,
    /// Whether the strategy rules out a hit as quickly as the filter's later probes would.
    pub checks_hits_cheaply: bool,
    /// Whether its floor may use the scanner.
    pub scans: bool,
    /// The floor's DFA to the end of a match, if it is built at compile time.
    pub forward: Option<Table>,
    /// Its DFA back to the start, likewise.
    pub reverse: Option<Table>,
    /// What is tried first.
    pub strategy: Strategy,
}

impl Search {
    pub(super) fn new(form: Form<'_>, goal: &Goal<'_>) -> Search {
        // With `std`, the floor builds its own DFAs when it comes to need them.
        let is_built = form.options.engine.is_none() && goal.finds_spans && form.role != Role::OneOfMany;
        let allowance = if form.options.has_std { Allowance::Lean } else { form.allowance() };
        let budget = form.budget(allowance);
        let is_from_end = form.anchored_end && !form.anchored_start;
        let mut reverse = (is_built && is_from_end && budget.states > 0).then(|| form.reverse_table(budget)).flatten();
        let strategy = Strategy::choose(&form, goal, reverse.is_some() || !form.avoids_nfa());
        let reaches_floor = match &strategy {
            Strategy::Anchored(verifier) => verifier.may_give_up(),
            Strategy::Attempts(_) | Strategy::Tokens(_) => form.shape.fixed().is_none() || form.role == Role::Union,
            _ => false,
        };
        let reports = if form.anchored_start { Reports::Leftmost } else { Reports::Forward };
        let is_worthwhile = is_built && reaches_floor && form.allowance() > Allowance::Lean && budget.states > 0;
        let forward = is_worthwhile.then(|| form.table(reports, budget)).flatten();
        if forward.is_some() && !form.anchored_start && !is_from_end {
            reverse = form.reverse_table(budget);
        }
        Search::on_floor(form, strategy, [forward, reverse])
    }

    /// The search by `strategy`, on a floor with these tables.
    pub(super) fn on_floor(mut form: Form<'_>, strategy: Strategy, [forward, reverse]: [Option<Table>; 2]) -> Search {
        let is_screened = matches!(&strategy, Strategy::Anchored(verifier) if !matches!(verifier, Verifier::Code(_)));
        let first_bytes = (is_screened && form.shape.min > 0).then(|| attempts::first_bytes(&form));
        let ends_last = form.anchored_end && (is_screened || matches!(strategy, Strategy::FromEnd));
        let last_bytes = (ends_last && form.shape.min > 0).then(|| shape::final_bytes(form.tree));
        // These seldom give way, and then DFAs built at run time will do.
        let is_sure = match &strategy {
            Strategy::Literal(_) | Strategy::Runs(_) => true,
            Strategy::Attempts(own) => {
                matches!(own.verifier, Verifier::Code(_)) && form.filter.is_some() && !form.has_gaps()
            }
            _ => false,
        };
        let scans = !(is_sure && form.options.has_std && form.options.engine.is_none() && form.role == Role::Alone);
        // These two follow the hits of one filter, and never change it.
        if let Some(second) =
            form.second_filter.take_if(|_| matches!(strategy, Strategy::Literal(_) | Strategy::Runs(_)))
        {
            form.filter = if second.is_preferred { Some(second.filter) } else { form.filter };
        }
        // The strategy finds common runs as fast as a filter could.
        let is_busy = |filter: &Filter| filter.hits > if matches!(filter.test, Test::Run(_)) { 0.01 } else { 0.1 };
        form.filter.take_if(|filter| matches!(strategy, Strategy::Runs(_)) && is_busy(filter));
        let is_quick = match &strategy {
            Strategy::Literal(literal) => literal.text.is_some(),
            Strategy::Attempts(_) => strategy.code().is_some(),
            _ => false,
        };
        Search {
            checks_hits_cheaply: is_quick
                && form.second_filter.is_none()
                && form.filters().any(|filter| filter.before.is_empty()),
            shape: form.shape,
            first_bytes,
            last_bytes,
            scans,
            loop_free_len: shape::loop_free_len(form.tree),
            is_loose: form.is_loose(),
            anchored_start: form.anchored_start,
            anchored_end: form.anchored_end,
            parts: form.parts,
            filter: form.filter,
            second_filter: form.second_filter,
            forward,
            reverse,
            strategy,
        }
    }

    /// Whether finding a span may take the NFA, where no DFA can be built at run time.
    pub(super) fn may_run_nfa(&self, role: Role) -> bool {
        let has_floor = self.forward.is_some() && (self.anchored_start || self.reverse.is_some());
        let gives_up = self.strategy.verifier().is_some_and(|verifier| verifier.may_give_up());
        match &self.strategy {
            Strategy::FromEnd => self.reverse.is_none(),
            _ if has_floor || self.shape.fixed().is_some() && role != Role::Union => false,
            Strategy::FloorOnly => true,
            _ => gives_up,
        }
    }
}
