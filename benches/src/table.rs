//! Markdown tables, printed a row at a time.

/// The cell for a figure that does not exist.
pub(crate) const NONE: &str = "–";

/// Starts a table whose first column is a name and whose others are figures.
pub(crate) fn header(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

pub(crate) fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    let cells: Vec<String> = [name.to_owned()].into_iter().chain(cells).map(|cell| cell.replace('|', r"\|")).collect();
    println!("| {} |", cells.join(" | "));
}

/// A figure with about three digits that count.
pub(crate) fn figure(value: f64) -> String {
    let decimals =
        [100.0, 10.0, 0.1, 0.01, 0.001].into_iter().take_while(|&bound| value > 0.0 && value < bound).count();
    format!("{value:.decimals$}")
}

pub(crate) fn times(ratio: f64) -> String {
    figure(ratio) + "x"
}

pub(crate) fn megabytes_a_second(bytes: usize, seconds: f64) -> String {
    figure(bytes as f64 / 1e6 / seconds)
}

/// How many of something there are in each thousand bytes.
pub(crate) fn per_kilobyte(count: usize, bytes: usize) -> String {
    figure(count as f64 * 1e3 / bytes as f64)
}
