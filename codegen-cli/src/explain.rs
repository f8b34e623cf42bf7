//! `rekiln explain`.

use rekiln_codegen::{
    Engine, Options,
    internal::{Compiled, Diagnostics, Report, Text, compile, escape, estimate},
};
use serde_json::json;

use crate::{args::Explain, dot, terminal::with_progress};

/// The plan, and the sizes that the planner did not need.
struct Explanation<'a> {
    pattern: &'a str,
    report: Report,
    /// `None` if the pattern is too large to estimate.
    estimated_dfa_states: Option<usize>,
    /// `None` if even a forced DFA is over its budget.
    dfa_states: Option<usize>,
}

/// Returns the explanation or the drawing.
pub fn run(arguments: &Explain, diagnostics: &mut Diagnostics) -> Option<String> {
    let pattern = arguments.pattern.as_str();
    let plain = Options::new().bytes(arguments.bytes);
    let plain = arguments.possessive.map_or(plain, |possessive| plain.possessive(possessive));
    let options = arguments.engine.map_or(plain, |engine| plain.engine(engine)).parallel(arguments.parallel);
    let mut refused = |error| diagnostics.refused(&Text::given("pattern", pattern), None, &error);
    let compiled = with_progress("compiling".to_owned(), |_| compile(pattern, &options)).map_err(&mut refused).ok()?;
    if let (true, Compiled::Regex(plan)) = (arguments.dot, &compiled) {
        let drawing = dot::draw(plan);
        if drawing.is_none() {
            let message =
                format!("the automaton is over the limit of {} transitions for a drawing", dot::MOST_TRANSITIONS);
            diagnostics.error(message, "draw a part of the pattern, or lower its counts");
        }
        return drawing;
    }
    let report = compiled.report();
    let (estimate, dfa_states) = with_progress("sizing the DFA".to_owned(), |_| {
        let forced = || compile(pattern, &plain.engine(Engine::Dfa)).ok()?.report().dfa_states;
        (estimate(pattern, &plain), report.dfa_states.or_else(forced))
    });
    let explanation =
        Explanation { pattern, report, estimated_dfa_states: estimate.map_err(refused).ok()?, dfa_states };
    Some(if arguments.json { explanation.json() } else { explanation.text() })
}

impl Explanation<'_> {
    fn text(&self) -> String {
        let report = &self.report;
        let real = self
            .dfa_states
            .map_or(if report.has_dfa { "too many to build" } else { "no DFA can take it" }.to_owned(), |states| {
                format!("{states} real")
            });
        let estimate =
            self.estimated_dfa_states.map_or("no estimate".to_owned(), |states| format!("{states} estimated"));
        let rows = [
            ("pattern", escape(self.pattern)),
            ("engine", report.engine.to_string()),
            ("strategy", report.strategy.to_owned()),
            ("ends", report.scanner.clone()),
            ("matches", report.search.clone()),
            ("groups", report.captures.clone()),
            ("skipping", report.skipping.clone()),
            ("classes", report.classes.to_string()),
            ("positions", report.positions.to_string()),
            ("states", report.states.to_string()),
            ("DFA states", format!("{estimate}, {real}")),
            ("SFA states", report.sfa_states.map_or("not built".to_owned(), |states| states.to_string())),
            ("table bytes", report.table_bytes.to_string()),
            ("streams", report.streams.clone()),
            ("heap", report.needs_heap.as_ref().map_or("not needed".to_owned(), |why| format!("needed: {why}"))),
        ];
        let rows: String = rows.iter().map(|(name, value)| format!("{name:13}{value}\n")).collect();
        let verdicts = report.verdicts.iter().map(|verdict| {
            format!(
                "{} {:11}{}\n",
                if verdict.engine == report.engine { '*' } else { ' ' },
                verdict.engine,
                verdict.reason
            )
        });
        format!("{rows}\n{}", verdicts.collect::<String>())
    }

    fn json(&self) -> String {
        let report = &self.report;
        let verdicts = report.verdicts.iter().map(
            |verdict| json!({ "engine": verdict.engine.name(), "reason": verdict.reason, "ns_per_byte": verdict.cost }),
        );
        let value = json!({
            "pattern": self.pattern,
            "engine": report.engine.name(),
            "engines": verdicts.collect::<Vec<_>>(),
            "strategy": report.strategy,
            "ends": report.scanner,
            "matches": report.search,
            "groups": report.captures,
            "skipping": report.skipping,
            "classes": report.classes,
            "positions": report.positions,
            "states": report.states,
            "estimated_dfa_states": self.estimated_dfa_states,
            "dfa_states": self.dfa_states,
            "sfa_states": report.sfa_states,
            "table_bytes": report.table_bytes,
            "streams": report.streams,
            "needs_heap": report.needs_heap.is_some(),
            "heap_reason": report.needs_heap,
        });
        format!("{value:#}\n")
    }
}
