//! Existing SQL, in a context with compiled patterns and in one without.

use std::sync::Arc;

use datafusion::{
    arrow::{
        array::{ArrayRef, StringArray},
        datatypes::DataType,
    },
    logical_expr::{ColumnarValue, Volatility, create_udf},
};
use rekiln::{Regex, regex};
use rekiln_datafusion::Patterns;

use crate::{
    columns::columns,
    patterns::PATTERNS,
    session::{compiled_calls, context, query, shown},
};

fn numbered(regexes: impl IntoIterator<Item = &'static Regex>) -> Patterns {
    regexes
        .into_iter()
        .zip(0..)
        .fold(Patterns::new(), |all, (regex, number)| all.with(&format!("p{number}"), regex).unwrap())
}

/// Checks that a query gives the same columns, names and types or the same error, and gives its number of compiled calls.
async fn compare(column: &ArrayRef, patterns: &Patterns, sql: &str) -> usize {
    let compiled = context(column, Some(patterns));
    let [expected, found] = [query(&context(column, None), sql).await, query(&compiled, sql).await];
    let is_valid = expected.is_ok();
    let [expected, found] = [expected, found].map(|result| result.map_err(|error| error.to_string()));
    assert_eq!(found, expected, "{sql} on {}", column.data_type());
    if is_valid { compiled_calls(&compiled, sql).await } else { 0 }
}

fn few_lines() -> ArrayRef {
    Arc::new(StringArray::from(vec![
        Some("abc"),
        Some("xb"),
        None,
        Some("A\nb a.b"),
        Some(""),
        Some("abc"),
        Some("ab\nc"),
    ]))
}

#[tokio::test]
async fn each_function_is_rewritten_and_keeps_its_results() {
    let patterns = numbered(PATTERNS.map(|pair| pair.0));
    for column in columns(5) {
        for (pattern, _) in PATTERNS {
            let functions = format!(
                r"SELECT regexp_match(s, '{pattern}'), regexp_count(s, '{pattern}'), regexp_count(s, '{pattern}', 4),
                  regexp_replace(s, '{pattern}', '\1'), regexp_replace(s, '{pattern}', '[\\2\0$1é]', 'g') FROM t"
            );
            assert_eq!(compare(&column, &patterns, &functions).await, 5, "{functions}");
            let tests = format!(
                "SELECT s ~ '{pattern}', s !~ '{pattern}' AS n FROM t UNION ALL SELECT regexp_like(s, '{pattern}'), false FROM t"
            );
            // DataFusion turns these into comparisons.
            let is_lowered = ["^GET", "^$", ""].contains(&pattern.as_str());
            assert_eq!(compare(&column, &patterns, &tests).await == 0, is_lowered, "{tests}");
        }
    }
}

#[tokio::test]
async fn flags_select_the_pattern_that_has_them() {
    let patterns = numbered([regex!("(?i)a.b"), regex!("(?si)a.b"), regex!("(?m)^b"), regex!("(?i)ab")]);
    for (expression, calls) in [
        ("s ~* 'a.b'", 1),
        ("s !~* 'a.b'", 1),
        ("s ~* 'ab'", 1),
        ("s ~ '[Aa].[Bb]'", 1),
        ("s ~ 'a.b'", 0),
        ("regexp_like(s, 'a.b', 'i')", 1),
        ("regexp_like(s, 'a.b', 'is')", 1),
        ("regexp_like(s, 'a.b', 's')", 0),
        ("regexp_match(s, '^b', 'm')", 1),
        ("regexp_match(s, '^b')", 0),
        ("regexp_count(s, 'a.b', 1, 'si')", 1),
        ("regexp_count(s, '(?m)^b', 2, '')", 1),
        ("regexp_replace(s, 'a.b', '-', 'gi')", 1),
        ("regexp_replace(s, 'a.b', '-', 'is')", 1),
        ("regexp_replace(s, 'a' || '.b', '-', 'ig')", 1),
    ] {
        assert_eq!(
            compare(&few_lines(), &patterns, &format!("SELECT {expression} FROM t")).await,
            calls,
            "{expression}"
        );
    }
}

#[tokio::test]
async fn what_datafusion_rejects_or_reads_in_its_own_way_is_left_to_it() {
    let patterns = numbered([
        regex!("a.b"),
        regex!(".*"),
        regex!("^(a)|b.*$"),
        regex!("^?(b).*$"),
        regex!("^(?m)(a).*$"),
        regex!("a(?=b)"),
        regex!("a?+a", possessive = true),
    ]);
    for expression in [
        "regexp_like(s, 'a.b', 'g')",
        "regexp_match(s, 'a.b', 'g')",
        "regexp_match(s, 'a.b', '')",
        "regexp_count(s, 'a.b', 0)",
        "regexp_count(s, 'a.b', 1, 'g')",
        "regexp_count(s, 'a.b', NULL)",
        "regexp_replace(s, 'a.b', '-', '')",
        "regexp_replace(s, 'a.b', '-', 'gg')",
        "regexp_replace(s, 'a.b', NULL)",
        "regexp_replace(s, 'a.b', '-', NULL)",
        "regexp_replace(s, 'a.b', s)",
        "s ~ s",
        "s ~ '.*'",
        "s ~ 'a(?=b)'",
        "s ~ 'a?+a'",
        r"regexp_replace(s, '^(a)|b.*$', '\1')",
        r"regexp_replace(s, '^?(b).*$', '\1')",
        r"regexp_replace(s, '^(?m)(a).*$', '\1')",
    ] {
        assert_eq!(compare(&few_lines(), &patterns, &format!("SELECT {expression} FROM t")).await, 0, "{expression}");
    }
}

#[tokio::test]
async fn calls_are_rewritten_in_every_clause() {
    let patterns = numbered([regex!("a.b|c$"), regex!("bc")]);
    for sql in [
        "SELECT s FROM t WHERE s ~ 'P'",
        "SELECT regexp_replace(s, 'P', '-'), count(*) FROM t GROUP BY 1 ORDER BY 1",
        "SELECT s ~ 'P', count(*) FROM t GROUP BY ROLLUP (s ~ 'P') ORDER BY 1, 2",
        "SELECT sum(regexp_count(s, 'P')), count(*) FILTER (WHERE s ~ 'P') FROM t",
        "SELECT s FROM t GROUP BY s HAVING max(s) !~ 'P' ORDER BY s",
        "SELECT s FROM t ORDER BY regexp_count(s, 'P'), s",
        "SELECT s, count(*) OVER (PARTITION BY s ~ 'P') FROM t ORDER BY s",
        "SELECT a.s FROM t a JOIN t b ON regexp_replace(a.s, 'P', '') = regexp_replace(b.s, 'P', '') ORDER BY 1",
        "SELECT s FROM t WHERE s IN (SELECT s FROM t WHERE s ~ 'P') ORDER BY s",
        "SELECT (SELECT count(*) FROM t WHERE s ~ 'P') AS n",
        "SELECT DISTINCT CASE WHEN s ~ 'P' THEN regexp_replace(regexp_replace(s, 'P', 'bcbc'), 'P', '') END FROM t ORDER BY 1",
        "SELECT m, count(*) FROM (SELECT coalesce(s, '') ~ 'P' AS m FROM t) GROUP BY m ORDER BY m",
    ] {
        for pattern in ["a.b|c$", "bc"] {
            let sql = sql.replace("'P'", &format!("'{pattern}'"));
            assert!(compare(&few_lines(), &patterns, &sql).await > 0, "{sql}");
        }
    }
}

#[tokio::test]
async fn explain_shows_which_patterns_are_compiled() {
    let context = context(&few_lines(), Some(&Patterns::new().with("dotted", regex!("a.b")).unwrap()));
    let plan = shown(&context, "EXPLAIN SELECT s FROM t WHERE s ~ 'a.b' OR s ~ 'x.b'").await;
    assert!(plan.contains("rekiln_like(s@0, dotted@") && plan.contains("s@0 ~ x.b"), "{plan}");
}

#[tokio::test]
async fn a_function_of_the_program_under_the_same_name_is_left_alone() {
    let context = context(&few_lines(), Some(&numbered([regex!("a.b")])));
    let first = Arc::new(|arguments: &[ColumnarValue]| Ok(arguments[0].clone()));
    context.register_udf(create_udf(
        "regexp_count",
        vec![DataType::Utf8; 2],
        DataType::Utf8,
        Volatility::Immutable,
        first,
    ));
    assert_eq!(query(&context, "SELECT regexp_count(s, 'a.b') FROM t").await.unwrap().column(0), &few_lines());
}
