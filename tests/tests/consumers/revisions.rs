//! A module that is newer than its runtime gives one error, which says to update rekiln.

use crate::workspace::{NO_MACROS, Workspace, dependency};

/// Each way in which a crate can name the patterns.
const USES: &str = "
    mod patterns;
    pub use patterns::{IP, JPEG};
    pub mod globbed {
        use crate::patterns::*;
        pub fn hits() -> bool { LEVELS.matches(\"\").matched(0) && WORD.is_match(\"\") }
    }
    pub static TABLE: [&kiln::Regex; 2] = [patterns::VALUE, IP];
    fn main() { assert!(patterns::RULES.is_match(b\"\")); }
";

#[track_caller]
fn assert_one_error(report: &str, advice: &str) {
    let first = report.lines().take_while(|line| !line.contains("-->")).collect::<String>();
    assert!(first.contains(advice) && report.contains("due to 1 previous error\n"), "{report}");
}

#[test]
fn this_runtime_refuses_a_later_module() {
    let workspace = Workspace::new("later-module");
    let runtime = dependency("kiln", "runtime", &format!(", package = 'rekiln'{NO_MACROS}"));
    workspace.add("later-module", "2024", &runtime, &[]);
    workspace.generate("later-module");
    workspace.edit("later-module", "src/main.rs", |_| format!("{USES} pub use patterns::at;"));
    workspace.edit("later-module", "src/patterns.rs", |code| {
        code.replace("{ revision ", "{ revision 99").replace("::__v", "::__v99").replace("rt::", "rt::later::")
    });
    assert_one_error(&workspace.errors("later-module"), "update rekiln");
}

#[test]
fn the_first_release_refuses_this_module() {
    let workspace = Workspace::new("first-release");
    // Of what generated code can name, the first release has just these.
    workspace.add("first-release", "2024", &dependency("rekiln", "runtime", NO_MACROS), &[("main.rs", "src/lib.rs")]);
    workspace.edit("first-release", "src/lib.rs", |_| "pub use rekiln::{__v1, Regex, RegexSet, bytes};".to_owned());
    workspace.add("newer-module", "2024", "kiln = { path = '../first-release', package = 'first-release' }", &[]);
    workspace.generate("newer-module");
    workspace.edit("newer-module", "src/main.rs", |_| USES.to_owned());
    assert_one_error(&workspace.errors("newer-module"), "update_rekiln");
}
