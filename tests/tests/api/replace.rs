//! Replacing, templates and `escape`.

use std::borrow::Cow;

/// Every string of at most four of these parts.
fn templates() -> Vec<String> {
    let mut all = vec![String::new()];
    for _ in 0..4 {
        let parts = ["", "$", "{", "}", "1", "n", "é", "${+1}"];
        all = all.iter().flat_map(|start| parts.map(|part| format!("{start}{part}"))).collect();
        all.sort();
        all.dedup();
    }
    all.extend(["$key_", "${key}_$3", "$01", "$99999999999999999999999", "${é.x}", "$0$0"].map(String::from));
    all
}

#[test]
fn templates_expand_alike() {
    let h = "é=22 x=";
    let [text] = twins!([] r"(?<key>\w+)=(?<n>\d+)?");
    let [bytes] = twins!([bytes] r"(?<key>\w+)=(?<n>\d+)?");
    for template in templates() {
        same!(, text, template, |re| re.replace_all(h, &template));
        same!(bytes, bytes, template, |re| re.replace_all(h.as_bytes(), template.as_bytes()));
    }
    for template in [&b"${\xFF}$1"[..], b"$\xFF", b"$1\xFF"] {
        same!(bytes, bytes, template, |re| re.replace_all(h.as_bytes(), template));
    }
    same!(, text, h, |re| {
        let mut kept = String::from("kept ");
        re.captures(h).unwrap().expand("$n:$key", &mut kept);
        kept
    });
}

#[test]
fn limits_and_borrowing_agree() {
    for_both!(|h| {
        for limit in [0, 1, 2, usize::MAX] {
            check!(|re| re.replacen(h, limit, h));
            check!(|re| re.replacen(h, limit, api::NoExpand(h)));
            check!(|re| re.replacen(h, limit, |groups: &api::Captures| groups[0].repeat(2)));
        }
        check!(|re| (re.replace(h, h), re.replace_all(h, h), api::NoExpand(h)));
        check!(|re| matches!(re.replace(h, h), Cow::Borrowed(_)));
        check!(|re| matches!(re.replace(h, |_: &api::Captures| h), Cow::Borrowed(_)));
    });
}

#[test]
fn every_kind_of_replacer_is_accepted() {
    let ([text], [bytes]) = (twins!([] "(a)"), twins!([bytes] "(a)"));
    macro_rules! each {
        ($($module:ident)?, $pair:expr, $h:expr, $rep:expr) => {
            let (owned, cow) = ($rep.to_owned(), Cow::Borrowed($rep));
            let (borrowed, borrowed_cow) = (&owned, &cow);
            same!($($module)?, $pair, $rep, |re| [
                re.replace($h, borrowed),
                re.replace($h, owned.clone()),
                re.replace($h, borrowed_cow),
                re.replace($h, cow.clone()),
            ]);
        };
    }
    for rep in ["<$1>", "plain"] {
        each!(, text, "banana", rep);
        each!(bytes, bytes, b"banana", rep.as_bytes());
    }
    same!(bytes, bytes, "arrays", |re| [re.replace(b"ba", b"$1$1"), re.replace(b"ba", *b"o")]);
}

#[test]
fn a_replacer_of_ones_own_can_be_lent() {
    let [pair] = twins!([] "a");
    same!(, pair, "banana", |re| {
        use api::Replacer;
        #[derive(Debug)]
        struct Counter(usize);
        impl Replacer for Counter {
            fn replace_append(&mut self, _: &api::Captures<'_>, dst: &mut String) {
                self.0 += 1;
                *dst += &format!("{}/{}", self.0, dst.len());
            }
        }
        let mut counter = Counter(0);
        let results = [re.replacen("banana", 2, counter.by_ref()), re.replace_all("banana", counter.by_ref())];
        (results, format!("{:?}", counter.by_ref()))
    });
}

#[test]
fn escape_agrees() {
    let text: String = ('\0'..='\u{17F}').collect();
    assert_eq!(rekiln::escape(&text), regex::escape(&text));
}
