use rekiln::regex;

fn main() {
    let _ = regex!("[ab]*a[ab]{30}", engine = dfa);
    let _ = regex!("[ab]*a[ab]{30}", engine = sfa);
    let _ = regex!("(ab|cd)*e", engine = shift_and);
}
