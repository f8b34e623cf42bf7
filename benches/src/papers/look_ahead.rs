//! Kurai and others: one symbol of look-ahead keeps few states active, however many words a pattern has.

use anyhow::{Context, Result};
use rekiln_codegen::{Engine, plan::scanner::Scanner};

use crate::{
    model::{Model, Text},
    patterns::{any_of, word_list, word_list_with_operators},
    race::Race,
    simulation::Simulation,
    stage::Built,
    table::{self, figure},
    task::Task,
    texts::{GIVEN_NAMES, PREFIXES, SUFFIXES, SURNAMES},
};

const COLUMNS: [&str; 9] = [
    "Pattern",
    "States",
    "Active without",
    "Active with",
    "ns/byte without",
    "ns/byte with",
    "`glushkov` form",
    "`glushkov` ns/byte",
    "Default ns/byte",
];

fn series() -> [(&'static str, Vec<(String, Task)>); 3] {
    let row = |name: &str, pattern: &str| (name.to_owned(), Task::ascii(pattern, Model::CountEnds));
    let lists = |list: fn(usize) -> String| {
        [20, 40, 60, 100, 140, 200].map(|count| row(&format!("{count} words"), &list(count))).to_vec()
    };
    let named = vec![
        row("suffix", &format!("[a-zA-Z]+{}", any_of(SUFFIXES))),
        row("prefix", &format!("{}[a-zA-Z]+", any_of(PREFIXES))),
        row("names", &format!("{} {}", any_of(GIVEN_NAMES), any_of(SURNAMES))),
        row("user", "[a-zA-Z]+@[a-zA-Z]+"),
        row("title", "(?:[A-Z]+ )+"),
    ];
    [
        ("Look-ahead on plain words", lists(word_list)),
        ("Look-ahead on words with operators", lists(word_list_with_operators)),
        ("Look-ahead on the named patterns", named),
    ]
}

pub(super) fn tasks() -> Vec<Task> {
    let rows = series().into_iter().flat_map(|(_, rows)| rows);
    rows.flat_map(|(_, task)| [task.bare(Engine::Glushkov), task]).collect()
}

pub(super) fn run(built: &Built, english: &[u8]) -> Result<()> {
    let text = Text::new(english);
    for (title, rows) in series() {
        table::header(title, &COLUMNS);
        for (name, task) in rows {
            let (simulation, forced) = (Simulation::new(&task)?, task.bare(Engine::Glushkov));
            let (without, with) = (|| simulation.run::<false>(english), || simulation.run::<true>(english));
            let (glushkov, default) = (built.on(&forced, &text), built.on(&task, &text));
            let race = Race::run(&[&|| without().ends, &|| with().ends, &glushkov, &default], 0.6);
            let race = race.with_context(|| format!("{title}, {name}"))?;
            let active = [without(), with()].map(|tally| figure(tally.active as f64 / english.len() as f64));
            let time = |contender| figure(race.per_byte(contender, english.len()));
            let form = if matches!(forced.plan()?.scanner, Scanner::Bits(..)) { "bits" } else { "table" };
            let times = [time(0), time(1), form.to_owned(), time(2), time(3)];
            table::row(&name, [simulation.states().to_string()].into_iter().chain(active).chain(times));
        }
    }
    println!(
        "\n\"Without\" and \"with\" are one simulation on lists of states; active states are a mean for each byte,"
    );
    println!("and leave out those that start a match. `glushkov` runs without its filter, the default engine with it.");
    Ok(())
}
