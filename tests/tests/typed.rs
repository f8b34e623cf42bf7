//! `captures!` and `#[derive(FromRegex)]`.
#![forbid(unsafe_code)]

use std::{net::Ipv4Addr, str::FromStr};

use rekiln::{FromRegex, FromRegexError, captures, regex};

#[test]
fn a_group_is_optional_only_if_it_can_be_left_out() {
    assert_eq!(captures!("a", "a"), Some(()));
    assert_eq!(captures!("(a)", "b"), None::<(&str,)>);
    assert_eq!(captures!("(a*)(b)+((c){2})", "bcc"), Some(("", "b", "cc", "c")));
    assert_eq!(captures!("(a)?(b)*(?:(c)|(d))", "bd"), Some((None, Some("b"), None, Some("d"))));
    assert_eq!(captures!("((a)b)?(c){0,2}", "ab"), Some((Some("ab"), Some("a"), None)));
}

#[test]
fn a_group_that_is_repeated_no_times_counts_as_in_the_regex_crate() {
    assert_eq!(captures!("(b)(a){0}", "b"), Some(("b",)));
    assert_eq!(captures!("(a){0}(b)", "b"), Some((None, "b")));
    assert_eq!(["(b)(a){0}", "(a){0}(b)"].map(|pattern| regex::Regex::new(pattern).unwrap().captures_len()), [2, 3]);
}

#[test]
fn the_haystack_is_any_expression_and_is_evaluated_once() {
    let owned = String::from("k=v");
    assert_eq!(captures!(concat!("(.)", '=', "(.)"), &owned, engine = nfa,), Some(("k", "v")));
    let mut lines = ["1", "2"].into_iter();
    assert_eq!(captures!(r"(\d)", lines.next().unwrap(),), Some(("1",)));
    assert_eq!(lines.next(), Some("2"));
    let rt = "x";
    assert_eq!(captures!("(X)", &rt.to_uppercase()).map(|(x,)| x.len()), Some(1));
}

#[test]
fn bytes_have_typed_captures_too() {
    assert_eq!(rekiln::bytes::captures!(r"(?-u)(\xFF+)(a)?", b"x\xFF"), Some((&b"\xFF"[..], None)));
}

#[derive(FromRegex, Debug, PartialEq)]
#[regex(r"(?<ip>[\d.]+)(?::(?<port>\d+))? (?<type>\w+)(?: (?<note>.+))?(?<unused>)")]
pub(crate) struct Peer<'a> {
    /// Fields need not be in the order of the groups.
    pub(crate) r#type: &'a str,
    pub ip: Ipv4Addr,
    port: Option<u16>,
    note: std::option::Option<&'a str>,
    #[cfg(any())]
    absent: u8,
}

#[test]
fn fields_are_borrowed_or_parsed() {
    let ip = Ipv4Addr::new(192, 0, 2, 1);
    let full = Peer { r#type: "tcp", ip, port: Some(80), note: Some("é") };
    assert_eq!(Peer::from_regex("> 192.0.2.1:80 tcp é"), Ok(full));
    assert_eq!(Peer::from_regex("192.0.2.1 udp"), Ok(Peer { r#type: "udp", ip, port: None, note: None }));
    assert!(regex!("a").is_match("a"), "the attribute and the macro share a name");
}

#[test]
fn the_error_tells_no_match_from_a_bad_field() {
    assert_eq!(Peer::from_regex("nothing"), Err(FromRegexError::NoMatch));
    assert_eq!(FromRegexError::NoMatch.to_string(), "the text does not match the pattern");
    let error = Peer::from_regex("192.0.2.1:65536 tcp").unwrap_err();
    assert_eq!(error.to_string(), "`port`, at bytes 10..15, is not a valid u16");
    let Err(FromRegexError::BadField { field, expected, range, .. }) = Peer::from_regex("1.2 tcp") else { panic!() };
    assert_eq!((field, expected, range), ("ip", "Ipv4Addr", 0..3));
}

#[test]
fn generic_structs_keep_their_bounds() {
    #[derive(Debug, PartialEq)]
    struct Tagged<F, const N: usize>(Option<F>);
    impl<F, const N: usize> FromStr for Tagged<F, N> {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            if text.len() == N { Ok(Tagged(None)) } else { Err(()) }
        }
    }

    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("(?<a>.)(?<b>.)(?<value>.)(?<tag>.+)", engine = nfa)]
    struct Mixed<'a, 'b: 'a, T: Into<Option<T>> + Copy = u8, const N: usize = 2>
    where
        T: PartialOrd<T>,
    {
        a: &'a str,
        b: &'b str,
        value: Option<T>,
        tag: Tagged<fn(u8, u8) -> u8, N>,
    }

    assert_eq!(<Mixed>::from_regex("xy7zz"), Ok(Mixed { a: "x", b: "y", value: Some(7), tag: Tagged(None) }));
    assert!(matches!(Mixed::<char, 3>::from_regex("xy?zz"), Err(FromRegexError::BadField { field: "tag", .. })));
}

#[test]
fn a_constant_parameter_may_share_its_name_with_a_type() {
    type N = u8;
    #[derive(FromRegex)]
    #[regex(r"(?<cone>\d+)")]
    struct Shelf<const N: usize> {
        cone: u8,
    }
    let cone: N = Shelf::<3>::from_regex("6").unwrap().cone;
    assert_eq!(cone, 6);
}

#[test]
fn an_owning_struct_outlives_its_text() {
    fn read<T: for<'h> FromRegex<'h>>(text: &str) -> T {
        T::from_regex(&text.to_lowercase()).unwrap()
    }
    #[derive(FromRegex)]
    #[regex("(?<name>[a-z]+)")]
    struct Named {
        name: String,
    }
    assert_eq!(read::<Named>("KILN").name, "kiln");
}

#[test]
fn a_struct_may_come_from_a_macro_and_name_the_crate() {
    use rekiln as renamed;
    macro_rules! record {
        ($(#[$attribute:meta])* $vis:vis $name:ident<$life:lifetime> $($field:ident: $type:ty),*) => {
            #[derive(renamed::FromRegex)]
            $(#[$attribute])*
            $vis struct $name<$life> { $($vis $field: $type),* }
        };
    }
    record!(#[regex(r"(?<key>\w+)(=(?<n>\d))?", crate = renamed)] Setting<'t> key: &'t str, n: Option<u8>);
    let setting = Setting::from_regex("cone=6").unwrap();
    assert_eq!((setting.key, setting.n), ("cone", Some(6)));
}
