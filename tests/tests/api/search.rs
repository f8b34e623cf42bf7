//! Searching, groups and splitting.

use std::{
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

use rekiln::regex;

#[test]
fn searches_agree() {
    for_both!(|h| {
        check!(|re| (re.is_match(h), re.find(h), re.captures(h), re.shortest_match(h).is_some()));
        check!(|re| re.find_iter(h).map(|m| (m, m.len(), m.is_empty(), Range::from(m))).collect::<Vec<_>>());
        check!(|re| (re.captures_iter(h).collect::<Vec<_>>(), re.captures_iter(h).count()));
        check!(|re| re.find(h) == re.captures(h).map(|groups| groups.get_match()));
        check!(|re| (re, re.to_string(), format!("{re:>9}"), re.as_str(), re.captures_len(), re.static_captures_len()));
        check!(|re| (re.capture_names().len(), re.capture_names().collect::<Vec<_>>()));
    });
}

#[test]
fn starts_agree_inside_characters_and_past_the_end() {
    for_both!(|h| {
        for at in (0..h.len() + 3).chain([usize::MAX]) {
            check!(|re| re.is_match_at(h, at));
            check!(|re| re.find_at(h, at));
            check!(|re| re.captures_at(h, at));
            check!(|re| re.shortest_match_at(h, at).is_some());
            check!(|re| re.captures_read_at(&mut re.capture_locations(), h, at));
        }
    });
}

#[test]
fn groups_agree_and_so_do_their_panics() {
    for_both!(|h| {
        check!(|re| re.captures(h).map(|groups| (groups.len(), groups.iter().len(), Vec::from_iter(groups.iter()))));
        for i in [0, 1, 2, 3, usize::MAX] {
            check!(|re| re.captures(h).map(|groups| groups.get(i)));
            check!(|re| re.captures(h).map(|groups| groups[i].to_owned()));
        }
        for name in ["key", "n", "é.x", "", "1"] {
            check!(|re| re.captures(h).map(|groups| groups.name(name)));
            check!(|re| re.captures(h).map(|groups| groups[name].to_owned()));
        }
        check!(|re| re.captures(h).map(|groups| groups.extract::<0>()));
        check!(|re| re.captures(h).map(|groups| groups.extract::<1>()));
        check!(|re| re.captures(h).map(|groups| groups.extract::<2>()));
    });
}

#[test]
fn locations_agree_when_fresh_after_a_match_and_after_a_miss() {
    for_both!(|h| {
        for searches in [&[][..], &[h], &[h, &h[..0]]] {
            check!(|re| {
                let mut locs = re.capture_locations();
                let found: Vec<_> = searches.iter().map(|h| re.captures_read(&mut locs, h)).collect();
                (found, locs.len(), [0, 1, 2, 3, usize::MAX].map(|i| locs.get(i)), locs.clone())
            });
        }
    });
}

#[test]
fn locations_may_come_from_another_regex() {
    let (few, many) = (regex!("b"), regex!("(a)(b)(c)"));
    let mut locs = few.capture_locations();
    assert_eq!(many.captures_read(&mut locs, "abc").unwrap().range(), 0..3);
    assert_eq!((locs.len(), locs.get(3)), (4, Some((2, 3))));
    assert_eq!(few.captures_read(&mut locs, "abc").unwrap().range(), 1..2);
    assert_eq!((locs.len(), locs.get(1)), (1, None));
}

#[test]
fn groups_on_each_side_of_the_inline_limit_agree() {
    let h = "abcdefghijklmno abcdefghijklmnopq";
    for pair in
        twins!([] "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)", "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)?")
    {
        same!(, pair, h, |re| (re.captures_iter(h).collect::<Vec<_>>(), re.replace_all(h, "$16$15")));
        same!(, pair, h, |re| {
            let mut locs = re.capture_locations();
            (re.captures_read_at(&mut locs, h, 1), locs.clone())
        });
    }
}

#[test]
fn splits_agree() {
    for_both!(|h| {
        check!(|re| re.split(h).collect::<Vec<_>>());
        for limit in [0, 1, 2, 3, 6, usize::MAX] {
            check!(|re| {
                let mut pieces = re.splitn(h, limit);
                [(); 8].map(|()| (pieces.size_hint(), pieces.next()))
            });
        }
    });
}

#[test]
fn types_cross_threads_and_panics() {
    fn portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + std::fmt::Debug>() {}
    portable::<(rekiln::Regex, rekiln::RegexSet, rekiln::bytes::Regex, rekiln::bytes::RegexSet)>();
    portable::<(rekiln::Captures, rekiln::CaptureLocations, rekiln::SetMatches, rekiln::Stream, rekiln::SetStream)>();
    portable::<(rekiln::Matches, rekiln::CaptureMatches, rekiln::SplitN, rekiln::MatchEnds, rekiln::SetFindIter)>();

    let owned: rekiln::Regex = regex!("b+").clone();
    let found = std::thread::spawn(move || owned.find("abbc").map(<&str>::from));
    assert_eq!(found.join().unwrap(), Some("bb"));
}
