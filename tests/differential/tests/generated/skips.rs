//! Ways of passing text that decide by its bytes, on long lines that change script.

use rekiln::{Regex, regex};
use rekiln_tests::rng::Rng;

/// `ж` and `в` share a first byte with other letters only, and `҂`, `—` and `×` with what is no letter.
const PIECES: [&str; 16] =
    ["обжиг ", "глазурь", " ", "kiln ", "é", "×", "҂", "—", "温度 ", "😀", "7", ",", "=", "\n", "HTTP", "kilnraku"];

#[test]
fn they_stop_where_the_regex_crate_does() {
    let regexes: [&Regex; 7] = [
        // Loops in code that take spaces, and so pass whole characters by their bytes.
        regex!(r"=[\w ]+,"),
        regex!(r"^([\pL ]*)[7,]"),
        regex!(r"[^\d,]+7"),
        // A backtracker whose last run `is_match` cuts short.
        regex!(r"HTTP(?:kiln\s+){0,10}(?:(?:raku|shino|celadon)\.)?([^,;]{2,})"),
        // A table whose attempts take shortcuts.
        regex!(r"^.+kiln(?:raku|a1|b2|c3|d4|e5|f6|g7|h8|i9|j0|kk|ll|mm|nn|oo|pp|qq|rr|ss)+.*"),
        // Probes that pass alone in a block, and mostly in vain.
        regex!(r"kilnraku[a-z]"),
        regex!(r"(?i)(?:http7|kilnraku,|kiln =)"),
    ];
    let mut rng = Rng::of("skips", 0);
    for ours in regexes {
        let (theirs, mut matched) = (regex::Regex::new(ours.as_str()).unwrap(), 0);
        for _ in 0..400 {
            // Most pieces are words, so that runs are long.
            let h: String = (0..rng.upto(50)).map(|_| PIECES[rng.skewed(PIECES.len() - 1)]).collect();
            let wanted = Vec::from_iter(
                theirs.captures_iter(&h).map(|all| Vec::from_iter(all.iter().map(|it| Some(it?.range())))),
            );
            let found = Vec::from_iter(
                ours.captures_iter(&h).map(|all| Vec::from_iter(all.iter().map(|it| Some(it?.range())))),
            );
            assert_eq!(found, wanted, "{ours} in {h:?}");
            assert_eq!(ours.is_match(&h), !wanted.is_empty(), "{ours} in {h:?}");
            assert_eq!(ours.find(&h).map(|it| it.range()), theirs.find(&h).map(|it| it.range()), "{ours} in {h:?}");
            matched += wanted.len();
        }
        assert!(matched > 0, "the texts reach {ours}");
    }
}

/// To `\>`, the byte `\xFF` is one class after a letter and another elsewhere.
#[test]
fn a_lazy_run_stops_at_a_byte_whose_class_depends_on_its_neighbours() {
    let ours = rekiln::bytes::regex!(r"(?:(?-u:\xC3){1,9}(?-u:[^a])+?)*\>");
    assert_eq!(ours.find(b"\xC3\xB0b\xFF").map(|found| found.range()), Some(0..3));
    assert_eq!(ours.find(b"\xC3\xB0b\xFF`_").map(|found| found.range()), Some(0..3));
}
