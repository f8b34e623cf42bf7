//! The macros in a package of their own: any edition, a renamed dependency, no `std` or heap, and patterns in files.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const LIBRARY: &str = r#"
//! Uses every macro.
#![no_std]
#![forbid(unsafe_code)]

use kiln::FromRegex;

static RULES: &kiln::RegexSet = kiln::regex_set!(file = "rules.txt");
static LETTER: &kiln::bytes::Regex = kiln::bytes::regex!(file = "letter.re");

#[derive(FromRegex)]
#[regex(r"(?<name>[a-z]+) (?<number>[0-9]+)?", crate = kiln)]
struct Cone<'a> {
    name: &'a str,
    number: Option<u8>,
}

/// What each macro finds.
#[must_use]
pub fn answers(text: &str) -> impl core::fmt::Debug + '_ {
    (
        LETTER.find_iter(text.as_bytes()).count(),
        kiln::captures!("([0-9])([0-9])?", text),
        Cone::from_regex(text).ok().map(|cone| (cone.name, cone.number)),
        RULES.matches(text).into_iter().next(),
    )
}
"#;

struct Package(PathBuf);

impl Package {
    fn write(&self, file: &str, text: &str) {
        fs::write(self.0.join(file), text).unwrap();
    }

    /// What the command prints, or its errors.
    fn cargo(&self, command: &str) -> Result<String, String> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(command.split(' ')).current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.join("target"));
        let output = cargo.env("CARGO_TERM_COLOR", "never").output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
        if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
    }
}

#[test]
fn the_macros_fit_any_package_and_follow_their_file() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let package = Package(Path::new(env!("CARGO_TARGET_TMPDIR")).join("api package"));
    fs::create_dir_all(package.0.join("src")).unwrap();
    fs::copy(repository.join("Cargo.lock"), package.0.join("Cargo.lock")).unwrap();
    package.write("src/lib.rs", LIBRARY);
    package.write("src/main.rs", r#"fn main() { println!("{:?}", user::answers("cone 6")); }"#);
    package.write("rules.txt", "^x\n^cone\n");
    package.write("letter.re", "[a-z]\n");
    let answers = |rule| Ok(format!(r#"(4, Some(("6", None)), Some(("cone", Some(6))), Some({rule}))"#));

    for edition in [2018, 2021, 2024] {
        let manifest = format!(
            "package = {{ name = 'user', edition = '{edition}' }}\nworkspace = {{}}\nprofile.dev.debug = false\n\
             [dependencies.kiln]\npackage = 'rekiln'\npath = {:?}\ndefault-features = false\nfeatures = ['macros']\n",
            repository.join("runtime")
        );
        package.write("Cargo.toml", &manifest);
        assert_eq!(package.cargo("run"), answers(1), "edition {edition}");
    }
    package.cargo("clippy -- -Dwarnings -Dclippy::pedantic").unwrap_or_else(|errors| panic!("{errors}"));

    package.write("rules.txt", "\u{FEFF}^x\r\n\r\n^y\r\n6$");
    assert_eq!(package.cargo("run"), answers(2), "editing the file rebuilds");

    package.write("letter.re", "\u{FEFF}\r\n(?x) [cn]\r\n  | 6\r\n\r\n");
    assert!(package.cargo("run").unwrap().starts_with("(3, "), "editing the file rebuilds");
    for (text, message) in [("\n(?x) a\n  b)\n", "note: in line 3 of letter.re"), ("\n", "the file has no pattern")] {
        package.write("letter.re", text);
        let errors = package.cargo("build").unwrap_err();
        assert!(errors.contains(message) && errors.contains("due to 1 previous error"), "{errors}");
    }
    package.write("letter.re", "[a-z]");

    package.write("rules.txt", &format!("^x\n\n{}", "(open\n".repeat(25)));
    let errors = package.cargo("build").unwrap_err();
    for part in ["note: in line 3 of rules.txt", "25 patterns of this set are refused", "due to 21 previous errors"] {
        assert!(errors.contains(part), "no `{part}` in {errors}");
    }

    package.write("rules.txt", &format!("^x\n{}", format!("{}(\n", "a".repeat(1000)).repeat(2000)));
    let errors = package.cargo("build").unwrap_err();
    assert!(errors.contains("in line 2 of rules.txt") && errors.contains("due to 1 previous error"), "{errors}");

    fs::remove_file(package.0.join("rules.txt")).unwrap();
    let errors = package.cargo("build").unwrap_err();
    assert!(errors.contains("rules.txt: cannot read") && errors.contains("due to 1 previous error"), "{errors}");
}
