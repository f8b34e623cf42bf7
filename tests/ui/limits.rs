use rekiln::regex;

/// Puts 2^n pairs of parentheses around `a`, for n marks.
macro_rules! nested {
    ($open:expr, $close:expr;) => { regex!(concat!($open, "a", $close)) };
    ($open:expr, $close:expr; x $($more:tt)*) => { nested!(concat!($open, $open), concat!($close, $close); $($more)*) };
}

fn main() {
    let _ = regex!("((a{1000}){1000}){1000}");
    let _ = regex!("a{99999999999}");
    let _ = nested!("((((((((((", "))))))))))"; x x x x x x x x x x);
}
