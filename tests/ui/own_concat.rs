macro_rules! concat {
    ($first:literal, $second:literal) => {
        std::concat!($first, "|", $second)
    };
}

#[derive(rekiln::FromRegex)]
#[regex(concat!("a", "b"))]
struct Derived {}

fn main() {
    let _ = rekiln::regex!(concat!("a", "b"));
    let _ = rekiln::regex!(std::concat!("a", concat!("b", "c")));
    let _ = rekiln::regex_set!(["a", concat!("b", "c")]);
    let _ = rekiln::regex!(std::concat!("this one", " is fine"));
}
