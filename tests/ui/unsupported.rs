use rekiln::regex;

fn main() {
    let _ = regex!(r"\w++(?=:)");
    let _ = regex!(r"\w+(?!::)", engine = dfa);
    let _ = regex!(r"(?<!-)\y+");
    let _ = regex!(r"(\w)\1");
    let _ = regex!(r"(?<q>.)\k<q>");
}
