use rekiln::{Regex, RegexSet, bytes};

fn main() -> Result<(), std::fmt::Error> {
    let _ = Regex::new("a").unwrap().is_match("a");
    let _ = bytes::Regex::new(&format!("a{}", 1))?;
    let _ = RegexSet::new(["a", "b"]).expect("valid").len();
    Ok(())
}
