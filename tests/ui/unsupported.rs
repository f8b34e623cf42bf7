use rekiln::regex;

fn main() {
    let _ = regex!(r"\w+(?=:)");
    let _ = regex!(r"\w+(?!:)");
    let _ = regex!(r"(?<=\$)\d+");
    let _ = regex!(r"(?<!-)\d+");
    let _ = regex!(r"(\w)\1");
    let _ = regex!(r"(?<q>.)\k<q>");
}
