//! The chart of a broad run: every ratio, in order, as one curve for all calls and one for each method.

use super::{
    CALLS, Row,
    report::{self, Ratios},
};
use crate::{
    svg::{self, INK, LOST, OTHERS, WIDTH, WON, label, power_of_two},
    table::times,
};

const LEFT: f64 = 64.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 70.0;
const BOTTOM: f64 = 430.0;
/// The distance between the entries of the legend.
const ENTRY: f64 = 156.0;

fn line(path: &str, colour: &str, width: f64) -> String {
    format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#)
}

fn across(share: f64) -> f64 {
    LEFT + (RIGHT - LEFT) * share
}

/// `rows` are sorted, and there is at least one.
pub(super) fn draw(rows: &[Row<'_>]) -> String {
    let all = Ratios::of(rows, |_| true).expect("a run has rows");
    let (least, most) = (all.percentile(0).min(0.5).log2().floor(), all.percentile(100).max(4.0).log2().ceil());
    let up = |ratio: f64| BOTTOM - (BOTTOM - TOP) * (ratio.log2() - least) / (most - least);
    let title = format!("Speed relative to the regex crate. {}", all.headline());

    let lost = format!("M{LEFT} {:.1}H{RIGHT}V{BOTTOM}H{LEFT}z", up(report::LOST));
    let mut shapes = vec![
        format!(r#"<path d="{lost}" fill="{LOST}" opacity="0.12"/>"#),
        label(RIGHT - 8.0, BOTTOM - 10.0, "end", LOST, &format!("under {}x", report::LOST)),
        label(across(0.5), BOTTOM + 34.0, "middle", INK, "Share of calls, from the lowest ratio to the highest"),
    ];
    for power in least as i32..=most as i32 {
        let y = up(2f64.powi(power));
        shapes.push(line(&format!("M{LEFT} {y:.1}H{RIGHT}"), INK, if power == 0 { 1.0 } else { 0.25 }));
        shapes.push(label(LEFT - 8.0, y, "end", INK, &power_of_two(power)));
    }
    for percent in (0..=100).step_by(10) {
        let x = across(f64::from(percent) / 100.0);
        shapes.push(line(&format!("M{x:.1} {TOP}V{BOTTOM}"), INK, if percent == 50 { 1.0 } else { 0.25 }));
        shapes.push(label(x, BOTTOM + 14.0, "middle", INK, &format!("{percent}%")));
    }

    let calls = CALLS.into_iter().zip(OTHERS.into_iter().chain([INK]));
    let calls =
        calls.filter_map(|((call, _), colour)| Some((call, Ratios::of(rows, |row| row.call == call)?, colour, 1.5)));
    for (index, (name, ratios, colour, width)) in calls.chain([("all calls", all, WON, 3.0)]).enumerate() {
        // Each call is a step of the same width.
        let step = |(rank, &ratio): (usize, &f64)| {
            format!("V{:.1}H{:.1}", up(ratio), across((rank + 1) as f64 / ratios.0.len() as f64))
        };
        let steps: String = ratios.0.iter().enumerate().map(step).collect();
        shapes.push(line(&format!("M{LEFT} {:.1}{steps}", up(ratios.percentile(0))), colour, width));
        let x = LEFT + ENTRY * index as f64;
        shapes.push(line(&format!("M{x} 48h18"), colour, width));
        shapes.push(label(x + 24.0, 48.0, "start", INK, &format!("{name}: {}", times(ratios.percentile(50)))));
    }
    svg::document(&title, BOTTOM + 48.0, &shapes)
}
