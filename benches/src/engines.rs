//! What each bare scanner costs, beside the planner's estimate, for fitting the cost model.

use anyhow::{Result, ensure};
use pico_args::Arguments;
use rekiln_codegen::{
    Engine,
    plan::{program::Plan, scanner::Scanner},
};

use crate::{
    model::{Model, Text},
    patterns::{cnf, gap, nested, word_list, word_list_with_operators},
    race::Race,
    simulation::Simulation,
    stage::{Benchmark, Built},
    table::{self, NONE, figure, per_kilobyte, times},
    task::Task,
    texts::Kind::{self, Dna, English},
};

const BYTES: usize = 1_000_000;

struct Row {
    name: String,
    text: Kind,
    task: Task,
    /// The task in whose plan the estimate is, and the engine to which it belongs.
    estimate: (Task, Engine),
}

/// The `engines` program.
pub struct Engines(Vec<Row>);

/// The positions, words, layers and looked-up positions of a bit-parallel scanner.
pub(crate) fn bit_figures(plan: &Plan) -> Option<[usize; 4]> {
    let Scanner::Bits(_, machine) = &plan.scanner else { return None };
    let layers = machine.guarded.iter().map(|(_, guarded)| guarded.layers.len()).sum();
    let lookups = machine.guarded.iter().map(|(_, guarded)| guarded.lookups.len()).sum();
    Some([machine.labels.len(), machine.words(), layers, lookups])
}

fn size(plan: &Plan) -> String {
    match (&plan.scanner, bit_figures(plan)) {
        (Scanner::Table(table), _) => format!("{} states, {} KB", table.states, figure(table.bytes() as f64 / 1e3)),
        (Scanner::Lookahead(positions), _) => format!("{} transitions", positions.transitions()),
        (_, Some([_, words, layers, lookups])) => format!("words {words}, layers {layers}, look-ups {lookups}"),
        (_, None) => format!("{} positions", plan.nfa.positions()),
    }
}

fn forced(engine: Engine, name: &str, text: Kind, pattern: &str) -> Row {
    let task = Task::ascii(pattern, Model::CountEnds).bare(engine);
    Row { name: format!("{engine}, {name}"), text, estimate: (task.clone(), engine), task }
}

/// The planner estimates this scanner under the name `nfa`, when nothing is forced.
fn lazy(name: &str, text: Kind, pattern: &str) -> Row {
    let default = Task::ascii(pattern, Model::CountEnds);
    Row { name: format!("lazy DFA, {name}"), text, task: default.bare_lazy(), estimate: (default, Engine::Nfa) }
}

fn rows() -> Vec<Row> {
    let mut rows = vec![
        forced(Engine::Dfa, "small, rare ends", English, "[a-z]+ness [a-z]+ful"),
        forced(Engine::Dfa, "small, frequent ends", English, "[a-z]+ing"),
    ];
    for count in [20, 200, 2000] {
        rows.push(forced(Engine::Dfa, &format!("{count} words"), English, &word_list(count)));
    }
    for length in [8, 10, 12] {
        rows.push(forced(Engine::Dfa, &format!("gap of {length}, no ends"), Dna, &format!("[AC][ACGT]{{{length}}}N")));
    }
    for positions in [60, 120, 250, 500] {
        rows.push(forced(Engine::ShiftAnd, &format!("gap of {positions}"), Dna, &gap(positions)));
    }
    rows.push(forced(Engine::ShiftAnd, "optional parts and loops", Dna, "GATT[ACGT]{2,30}CA+TTAG"));
    for (depth, positions) in [(1, 64), (2, 64), (4, 64), (8, 64), (2, 128), (4, 128), (2, 256), (4, 256)] {
        rows.push(forced(Engine::Bpd, &format!("depth {depth}, size {positions}"), Dna, &nested(depth, positions)));
    }
    rows.extend([
        forced(Engine::Bpd, "a loop", Dna, "GATT(?:AC|GGT|T)+CATG"),
        forced(Engine::Glushkov, "bits, 4 choices of 4", Dna, &cnf(4, 4)),
        forced(Engine::Glushkov, "bits, 8 choices of 8", Dna, &cnf(8, 8)),
        forced(Engine::Glushkov, "bits, 20 words", English, &word_list_with_operators(20)),
        forced(Engine::Glushkov, "look-ahead, 200 words", English, &word_list_with_operators(200)),
        forced(Engine::Glushkov, "look-ahead, 2000 words", English, &word_list(2000)),
        forced(Engine::Glushkov, "look-ahead, gap of 300", Dna, &gap(300)),
        lazy("2000 words", English, &word_list(2000)),
        // The optional base makes SHIFT-AND dear enough that the planner goes on to estimate this scanner.
        lazy("a gap that fits the cache", Dna, "[AC][ACGT]{12}T?N"),
        lazy("a gap that thrashes it", Dna, "[AC][ACGT]{27}A?[GT]{12}"),
        forced(Engine::Nfa, "small", English, "[a-z]+ing"),
        forced(Engine::Nfa, "200 words", English, &word_list(200)),
        forced(Engine::Nfa, "gap of 40", Dna, &gap(40)),
    ]);
    rows
}

impl Benchmark for Engines {
    const NAME: &str = "engines";
    const USAGE: &str = "Usage: engines";

    fn new(_: &mut Arguments) -> Result<Engines> {
        Ok(Engines(rows()))
    }

    fn tasks(&self) -> Vec<Task> {
        self.0.iter().map(|row| row.task.clone()).collect()
    }

    fn run(&self, built: &Built) -> Result<()> {
        let columns = ["Scanner", "Size", "Ends/KB", "ns/byte", "Estimate", "Measured over estimate"];
        table::header("Scanners without their filters", &columns);
        for Row { name, text, task, estimate: (planned, engine) } in &self.0 {
            let bytes = text.generate(BYTES);
            let race = Race::run(&[&built.on(task, &Text::new(&bytes))], 0.4)?;
            let expected = Simulation::new(task)?.run::<true>(&bytes).ends;
            ensure!(race.result == expected, "{name}: {} ends, not {expected}", race.result);
            let measured = race.per_byte(0, bytes.len());
            let estimate =
                planned.plan()?.verdicts.iter().find(|verdict| verdict.engine == *engine).and_then(|it| it.cost);
            let fit = estimate.map_or([NONE, NONE].map(String::from), |cost| [figure(cost), times(measured / cost)]);
            let found = [size(&task.plan()?), per_kilobyte(expected, bytes.len()), figure(measured)];
            table::row(name, found.into_iter().chain(fit));
        }
        Ok(())
    }
}
