use rekiln::captures;

fn main() {
    let _: Option<(&str, &str)> = captures!("(a)(b)?", "a");
}
