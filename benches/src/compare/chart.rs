//! The chart of a comparison: each engine's speed over the regex crate's, on a logarithmic scale.
//!
//! It has no background, and its colours are of middle brightness, so that it reads on a light or a dark page.

use super::Row;
use crate::{race::geometric_mean, table::times};

const INK: &str = "#757d88";
const WON: &str = "#3987e5";
const LOST: &str = "#e0524d";
/// The colour and the outline of each peer's mark.
const MARKS: [(&str, &str); 3] = [
    ("#d18a00", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z"),
    ("#1fa672", "m0-5l5 5l-5 5l-5-5z"),
    ("#b965d6", "m0-5l5 9h-10z"),
];

const WIDTH: f64 = 860.0;
/// The right edge of the names, that of the figures, and the two edges of the plot.
const NAMES: f64 = 240.0;
const FIGURES: f64 = 292.0;
const PLOT: (f64, f64) = (312.0, WIDTH - 24.0);
const TOP: f64 = 78.0;
const ROW: f64 = 17.0;
const GROUP_GAP: f64 = 8.0;

fn label(x: f64, y: f64, anchor: &str, colour: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    format!(r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#, y + 4.0)
}

fn bar(from: f64, to: f64, y: f64, colour: &str) -> String {
    let (x, width) = (from.min(to), (to - from).abs().max(1.0));
    format!(r#"<rect x="{x:.1}" y="{:.1}" width="{width:.1}" height="11" fill="{colour}"/>"#, y - 5.5)
}

fn mark(x: f64, y: f64, peer: usize) -> String {
    let (colour, outline) = MARKS[peer % MARKS.len()];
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
    let mut frame = vec![
        format!(r#"<g font-size="15" font-weight="bold">{}</g>"#, label(WIDTH / 2.0, 18.0, "middle", INK, &title)),
        bar(PLOT.0, PLOT.0 + 18.0, 46.0, WON),
        label(PLOT.0 + 24.0, 46.0, "start", INK, "rekiln"),
    ];
    for (peer, name) in engines[1..].iter().enumerate() {
        let x = PLOT.0 + 100.0 * (peer + 1) as f64;
        frame.extend([mark(x, 46.0, peer), label(x + 10.0, 46.0, "start", INK, name)]);
    }
    let step = if most - least > 12.0 { 2 } else { 1 };
    for power in (least as i32..=most as i32).filter(|power| power % step == 0) {
        let (x, opacity) = (place(2f64.powi(power)), if power == 0 { 1.0 } else { 0.25 });
        let name = if power < 0 { format!("1/{}", 2f64.powi(-power)) } else { format!("{}x", 2f64.powi(power)) };
        let name = if f64::from(power) == least && engines.len() > 1 { format!("≤{name}") } else { name };
        frame.push(format!(r#"<path d="M{x:.1} {}V{}" stroke="{INK}" opacity="{opacity}"/>"#, TOP + 6.0, y + 11.0));
        frame.extend([TOP - 4.0, y + 22.0].map(|y| label(x, y, "middle", INK, &name)));
    }
    let size = format!(r#"width="{WIDTH}" height="{0}" viewBox="0 0 {WIDTH} {0}""#, y + 36.0);
    let open = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">"#);
    format!("{open}\n<title>{title}</title>\n{}\n{}\n</svg>\n", frame.join("\n"), shapes.join("\n"))
}
