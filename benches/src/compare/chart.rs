//! The chart of a comparison: each engine's speed over the regex crate's, on a logarithmic scale.

use super::Row;
use crate::{
    race::geometric_mean,
    svg::{self, INK, LOST, OTHERS, WIDTH, WON, label, power_of_two},
    table::times,
};

/// The outline of each peer's mark.
const MARKS: [&str; 3] = ["m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z", "m0-5l5 5l-5 5l-5-5z", "m0-5l5 9h-10z"];

/// The right edge of the names, that of the figures, and the two edges of the plot.
const NAMES: f64 = 240.0;
const FIGURES: f64 = 292.0;
const PLOT: (f64, f64) = (312.0, WIDTH - 24.0);
const TOP: f64 = 78.0;
const ROW: f64 = 17.0;
const GROUP_GAP: f64 = 8.0;

fn bar(from: f64, to: f64, y: f64, colour: &str) -> String {
    let (x, width) = (from.min(to), (to - from).abs().max(1.0));
    format!(r#"<rect x="{x:.1}" y="{:.1}" width="{width:.1}" height="11" fill="{colour}"/>"#, y - 5.5)
}

fn mark(x: f64, y: f64, peer: usize) -> String {
    let (colour, outline) = (OTHERS[peer % OTHERS.len()], MARKS[peer % MARKS.len()]);
    format!(r##"<path d="M{x:.1} {y:.1}{outline}" fill="{colour}" stroke="#fff" stroke-width="0.7"/>"##)
}

/// The speed of one engine over the regex crate's. The first place, which is that crate's, stands for rekiln.
fn speed(row: &Row<'_>, engine: usize) -> Option<f64> {
    if engine == 0 { row.speedup(0) } else { Some(row.speedup(0)? / row.speedup(engine)?) }
}

pub(super) fn draw(rows: &[Row<'_>], engines: &[&str]) -> String {
    // The axis spans rekiln's bars and the faster peers, in powers of two. Slower peers sit at its left edge.
    let least = rows.iter().filter_map(|row| speed(row, 0)).fold(0.25, f64::min).log2().floor();
    let all = rows.iter().flat_map(|row| (0..engines.len()).filter_map(move |engine| speed(row, engine)));
    let most = all.fold(4.0, f64::max).log2().ceil();
    let place = |speed: f64| PLOT.0 + (PLOT.1 - PLOT.0) * (speed.log2().max(least) - least) / (most - least);

    let (mut shapes, mut y) = (Vec::new(), TOP);
    for (index, row) in rows.iter().enumerate() {
        let Some(ours) = speed(row, 0) else { continue };
        let starts_group = index > 0 && rows[index - 1].workload.group() != row.workload.group();
        y += ROW + if starts_group { GROUP_GAP } else { 0.0 };
        let colour = if ours < 1.0 { LOST } else { WON };
        shapes.push(label(NAMES, y, "end", INK, &row.workload.name));
        shapes.push(label(FIGURES, y, "end", colour, &times(ours)));
        shapes.push(bar(place(1.0), place(ours), y, colour));
        shapes.extend((1..engines.len()).filter_map(|peer| Some(mark(place(speed(row, peer)?), y, peer - 1))));
    }

    let mean = geometric_mean(rows.iter().filter_map(|row| speed(row, 0))).map_or_else(String::new, times);
    let title = format!("Speed relative to the regex crate (log scale). rekiln's geometric mean: {mean}");
    let mut frame = vec![bar(PLOT.0, PLOT.0 + 18.0, 46.0, WON), label(PLOT.0 + 24.0, 46.0, "start", INK, "rekiln")];
    for (peer, name) in engines[1..].iter().enumerate() {
        let x = PLOT.0 + 100.0 * (peer + 1) as f64;
        frame.extend([mark(x, 46.0, peer), label(x + 10.0, 46.0, "start", INK, name)]);
    }
    let step = if most - least > 12.0 { 2 } else { 1 };
    for power in (least as i32..=most as i32).filter(|power| power % step == 0) {
        let (x, opacity) = (place(2f64.powi(power)), if power == 0 { 1.0 } else { 0.25 });
        let name = power_of_two(power);
        let name = if f64::from(power) == least && engines.len() > 1 { format!("≤{name}") } else { name };
        frame.push(format!(r#"<path d="M{x:.1} {}V{}" stroke="{INK}" opacity="{opacity}"/>"#, TOP + 6.0, y + 11.0));
        frame.extend([TOP - 4.0, y + 22.0].map(|y| label(x, y, "middle", INK, &name)));
    }
    svg::document(&title, y + 36.0, &[frame, shapes].concat())
}
