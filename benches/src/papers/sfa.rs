//! Sin'ya, Matsuzaki and Sassa: an SFA spreads one DFA's work over lanes and threads.

use anyhow::{Context, Result, ensure};
use rekiln_codegen::Engine;

use crate::{
    model::{Model, Text},
    parallel::use_two_threads,
    patterns,
    race::{Contender, Race},
    stage::Built,
    table::{self, megabytes_a_second, times},
    task::Task,
    texts,
};

const SIZES: [usize; 2] = [5, 50];
const BYTES: usize = 64_000_000;

/// The paper's baseline: the minimal DFA as 256 entries a state, with one load for each byte.
struct OneLane(Vec<u32>);

impl OneLane {
    fn new(n: usize) -> OneLane {
        let dead = 2 * n;
        let next = |state: usize, byte: u8| {
            let digits = if state < n { b'0'..=b'4' } else { b'5'..=b'9' };
            if state != dead && digits.contains(&byte) { (state + 1) % dead } else { dead }
        };
        OneLane((0..=dead).flat_map(|state| (0..=255).map(move |byte| 256 * next(state, byte) as u32)).collect())
    }

    fn is_match(&self, text: &[u8]) -> bool {
        text.iter().fold(0, |row, &byte| self.0[row + usize::from(byte)] as usize) == 0
    }
}

/// The SFA on one thread and on two, and the default engine.
fn contenders(n: usize) -> [Task; 3] {
    let default = Task::ascii(&patterns::digit_runs(n), Model::IsMatch);
    [default.bare(Engine::Sfa), default.bare(Engine::Sfa).doing(Model::ParIsMatch), default]
}

pub(super) fn tasks() -> Vec<Task> {
    SIZES.into_iter().flat_map(contenders).collect()
}

pub(super) fn run(built: &Built) -> Result<()> {
    use_two_threads()?;
    let columns = ["n", "SFA states", "Table MB/s", "SFA, 1 thread", "SFA, 2 threads", "Default engine, 1 thread"];
    table::header("SFA against a table in one lane, on `^([0-4]{n}[5-9]{n})*$`", &columns);
    for n in SIZES {
        let (tasks, lane, mut bytes) = (contenders(n), OneLane::new(n), texts::digit_runs(n, BYTES));
        let race = |bytes: &[u8], seconds| {
            let text = Text::new(bytes);
            let [one, two, default] = tasks.each_ref().map(|task| built.on(task, &text));
            let baseline: Contender<'_> = &|| lane.is_match(std::hint::black_box(bytes)).into();
            Race::run(&[baseline, &one, &two, &default], seconds).with_context(|| format!("SFA, n = {n}"))
        };
        let timed = race(&bytes, 3.0)?;
        bytes[BYTES / 4 * 3] = b'x';
        ensure!((timed.result, race(&bytes, 0.0)?.result) == (1, 0), "SFA, n = {n}: only the whole text may match");
        let states = tasks[0].plan()?.report().sfa_states.context("a forced SFA has states")?;
        let first = [states.to_string(), megabytes_a_second(bytes.len(), timed.seconds(0))];
        table::row(&n.to_string(), first.into_iter().chain((1..4).map(|other| times(timed.speedup(other, 0)))));
    }
    Ok(())
}
