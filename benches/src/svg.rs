//! What the charts share.
//!
//! A chart has no background, and its colours are of middle brightness, so that it reads on a light or a dark page.

pub(crate) const INK: &str = "#757d88";
pub(crate) const WON: &str = "#3987e5";
pub(crate) const LOST: &str = "#e0524d";
/// The colours of further series.
pub(crate) const OTHERS: [&str; 3] = ["#d18a00", "#1fa672", "#b965d6"];
pub(crate) const WIDTH: f64 = 860.0;

/// Text whose middle is at the height `y`.
pub(crate) fn label(x: f64, y: f64, anchor: &str, colour: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    format!(r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#, y + 4.0)
}

/// The name of a tick on a logarithmic axis of ratios.
pub(crate) fn power_of_two(power: i32) -> String {
    if power < 0 { format!("1/{}", 2f64.powi(-power)) } else { format!("{}x", 2f64.powi(power)) }
}

/// A whole chart, with its title at the top. Later shapes cover earlier ones.
pub(crate) fn document(title: &str, height: f64, shapes: &[String]) -> String {
    let size = format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#);
    let open = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">"#);
    let heading =
        format!(r#"<g font-size="15" font-weight="bold">{}</g>"#, label(WIDTH / 2.0, 18.0, "middle", INK, title));
    format!("{open}\n<title>{title}</title>\n{heading}\n{}\n</svg>\n", shapes.join("\n"))
}
