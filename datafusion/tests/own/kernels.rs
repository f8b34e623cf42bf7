//! Each kernel against DataFusion's own function, or against the regex crate for what DataFusion cannot do.

use std::sync::Arc;

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray, BinaryArray, BooleanArray, Int32Array, StringArray, StringViewArray},
    compute::{cast, take},
    datatypes::{DataType, UInt32Type},
};
use datafusion::prelude::SessionContext;
use rekiln::{bytes, regex};
use rekiln_datafusion::kernel;

use crate::{
    columns::{as_binary, columns, strings},
    patterns::{BYTES_RULES, PATTERNS, RARE_RULES, RULES},
    session::{context, query},
};

/// A context without compiled patterns. A dictionary is unpacked for it: Arrow's cast of one to views, which DataFusion would
/// add, loses the nulls among its values.
fn own_context(column: &ArrayRef) -> SessionContext {
    let unpacked = column.as_any_dictionary_opt().map(|coded| take(coded.values(), coded.keys(), None).unwrap());
    context(unpacked.as_ref().unwrap_or(column), None)
}

/// Checks that `found` is well formed, and has the values of `expected`, though perhaps in another type.
#[track_caller]
fn assert_same(found: &dyn Array, expected: &dyn Array, what: &str) {
    found.to_data().validate_full().unwrap();
    assert_eq!(cast(found, expected.data_type()).unwrap().as_ref(), expected, "{what}");
}

#[tokio::test]
async fn each_kernel_gives_what_datafusion_does() {
    for column in columns(1) {
        let (own, binary) = (own_context(&column), as_binary(&column));
        for (text, bytes) in PATTERNS {
            let sql = format!(
                "SELECT regexp_like(s, '{text}', 'u'), regexp_count(s, '{text}'), regexp_match(s, '{text}'),
                 regexp_replace(s, '{text}', '$1'), regexp_replace(s, '{text}', '<$0>', 'g'),
                 regexp_replace(s, '{text}', '$2$$${{ms}} and $1$9', 'g') FROM t"
            );
            let (expected, what) = (query(&own, &sql).await.unwrap(), format!("{text:?} on {}", column.data_type()));
            macro_rules! compare {
                ($pattern:expr, $column:expr) => {
                    let found: [ArrayRef; 6] = [
                        Arc::new(kernel::is_match($pattern, $column).unwrap()),
                        Arc::new(kernel::count($pattern, $column).unwrap()),
                        Arc::new(kernel::match_list($pattern, $column).unwrap()),
                        kernel::replace($pattern, $column, "$1".as_ref()).unwrap(),
                        kernel::replace_all($pattern, $column, "<$0>".as_ref()).unwrap(),
                        kernel::replace_all($pattern, $column, "$2$$${ms} and $1$9".as_ref()).unwrap(),
                    ];
                    found
                        .iter()
                        .zip(expected.columns())
                        .for_each(|(found, expected)| assert_same(found, expected, &what));
                };
            }
            compare!(text, &column);
            // In bytes, an empty match may also fall inside a character.
            if !text.is_match("") {
                compare!(bytes, &binary);
            }
        }
    }
}

#[tokio::test]
async fn a_struct_has_each_group_in_its_place() {
    for column in columns(2) {
        let (own, values) = (own_context(&column), strings(&column));
        for (text, bytes) in PATTERNS {
            let (reference, what) = (regex::Regex::new(text.as_str()).unwrap(), format!("{text:?}"));
            let groups: Vec<_> = values.iter().map(|value| reference.captures(value.as_ref()?)).collect();
            let lists = query(&own, &format!("SELECT regexp_match(s, '{text}') FROM t")).await.unwrap();
            let lists = lists.column(0).as_list::<i32>();
            for found in [kernel::extract(text, &column), kernel::extract(bytes, &as_binary(&column))] {
                let found = found.unwrap();
                assert_eq!(found.num_columns(), 1.max(text.captures_len() - 1));
                for (group, field) in (text.captures_len() - found.num_columns()..).zip(found.columns()) {
                    let expected = groups.iter().map(|groups| Some(groups.as_ref()?.get(group)?.as_str()));
                    assert_same(field, &StringArray::from_iter(expected), &what);
                }
                // DataFusion's list has the same groups, less those that took no part.
                let fields: Vec<_> = found.columns().iter().map(|field| strings(field)).collect();
                for (row, list) in lists.iter().enumerate() {
                    let present = || fields.iter().map(|field| field[row].clone()).filter(Option::is_some).collect();
                    assert_eq!(found.is_valid(row).then(present), list.map(|list| strings(&list)), "{what}");
                }
            }
        }
    }
}

#[tokio::test]
async fn a_set_gives_the_rules_that_datafusion_finds_one_by_one() {
    for column in columns(3) {
        let (own, binary) = (own_context(&column), as_binary(&column));
        let results = [
            (RULES, kernel::matching_rules(RULES, &column), kernel::is_match(RULES, &column)),
            (RULES, kernel::matching_rules(BYTES_RULES, &binary), kernel::is_match(BYTES_RULES, &binary)),
            (RARE_RULES, kernel::matching_rules(RARE_RULES, &column), kernel::is_match(RARE_RULES, &column)),
        ];
        for (set, lists, any) in results {
            let tests: Vec<String> = set.patterns().iter().map(|rule| format!("s ~ '{rule}'")).collect();
            let each = query(&own, &format!("SELECT {} FROM t", tests.join(", "))).await.unwrap();
            let holds = |rule: &u32, row| each.column(*rule as usize).as_boolean().value(row);
            let expected: Vec<Option<Vec<u32>>> = (0..column.len())
                .map(|row| {
                    each.column(0)
                        .is_valid(row)
                        .then(|| (0..set.len() as u32).filter(|rule| holds(rule, row)).collect())
                })
                .collect();
            let indices = |list: ArrayRef| list.as_primitive::<UInt32Type>().values().to_vec();
            assert_eq!(lists.unwrap().iter().map(|list| list.map(indices)).collect::<Vec<_>>(), expected);
            let any_expected = expected.iter().map(|rules| rules.as_ref().map(|rules| !rules.is_empty()));
            assert_eq!(any.unwrap(), BooleanArray::from_iter(any_expected));
        }
    }
}

#[test]
fn text_that_would_match_only_across_rows_does_not() {
    let halves = StringArray::from(vec!["the first half: time", "out, the second half", "a whole timeout here"]);
    for layout in [DataType::Utf8, DataType::LargeUtf8, DataType::Utf8View] {
        let found = kernel::is_match(regex!("timeout"), &cast(&halves, &layout).unwrap()).unwrap();
        assert_eq!(found, BooleanArray::from(vec![false, false, true]));
    }
}

#[test]
fn parts_of_views_are_not_copied() {
    let column =
        StringViewArray::from(vec!["https://a-long-host-name.example/path", "https://short/", "no address at all"]);
    let host = regex!(r"^https://(?<host>[^/]+)/.*$");
    let parts = [
        kernel::extract(host, &column).unwrap()["host"].clone(),
        kernel::match_list(host, &column).unwrap().values().clone(),
        kernel::replace(host, &column, "$host").unwrap(),
    ];
    for part in parts {
        let part = part.as_string_view();
        assert_eq!((part.value(0), part.value(1)), ("a-long-host-name.example", "short"));
        assert_eq!(part.value(0).as_ptr(), column.value(0)[8..].as_ptr());
        assert_eq!(part.data_buffers().len(), column.data_buffers().len());
    }
}

#[test]
fn new_views_may_fill_several_buffers() {
    let column = StringViewArray::from_iter_values((0..3000).map(|row| format!("{row};")));
    let found = kernel::replace(regex!(";"), &column, &"-".repeat(1000)).unwrap();
    assert!(found.as_string_view().data_buffers().len() > 2);
    assert_same(&found, &StringArray::from_iter_values((0..3000).map(|row| format!("{row}{:-<1000}", ""))), "");
}

#[test]
fn binary_values_need_not_be_utf8() {
    let column = BinaryArray::from(vec![Some(&b"\xFF\x80ok\x00"[..]), None, Some(b"\xFF"), Some(b"ok\x00")]);
    let frame = bytes::regex!(r"(?s-u)\xFF(.*?)\x00");
    let expected = BinaryArray::from(vec![Some(&b"\xFE\x80ok"[..]), None, Some(b"\xFF"), Some(b"ok\x00")]);
    assert_same(&kernel::replace(frame, &column, b"\xFE$1").unwrap(), &expected, "");
    let empty_matches = kernel::count(bytes::regex!(""), &StringArray::from(vec!["é"])).unwrap();
    assert_eq!(empty_matches.value(0), 3);
}

#[test]
fn a_column_of_no_rows_gives_one_of_no_rows() {
    for column in columns(4) {
        let (column, pattern) = (column.slice(1, 0), PATTERNS[2].0);
        assert!(kernel::is_match(pattern, &column).unwrap().is_empty());
        assert!(kernel::replace_all(pattern, &column, "x").unwrap().is_empty());
        assert!(kernel::matching_rules(RULES, &column).unwrap().is_empty());
        assert_eq!(kernel::extract(pattern, &column).unwrap().column_names(), ["ms", "2"]);
    }
}

#[test]
fn another_type_of_column_is_an_error_with_a_remedy() {
    let error = kernel::is_match(regex!("1"), &Int32Array::from(vec![1])).unwrap_err().to_string();
    assert!(error.ends_with("cannot search a column of type Int32; cast the column to a string"), "{error}");
    let error = kernel::count(regex!("1"), &BinaryArray::from(vec![&b"1"[..]])).unwrap_err().to_string();
    assert!(error.contains("compile it with `rekiln::bytes`"), "{error}");
}
