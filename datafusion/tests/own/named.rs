//! The `rekiln_` functions, and processes that disagree on a name.

use std::sync::Arc;

use datafusion::{
    arrow::{
        array::{ArrayRef, StringArray},
        datatypes::{DataType, Field},
    },
    common::ScalarValue,
    execution::FunctionRegistry,
    logical_expr::{ColumnarValue, ScalarFunctionArgs},
};
use rekiln::{bytes, regex};
use rekiln_datafusion::{NameError, Patterns};

use crate::{
    patterns::RULES,
    session::{compiled_calls, context, query, shown},
};

fn lines() -> ArrayRef {
    Arc::new(StringArray::from(vec![Some("GET cone=6 x=7"), None, Some("timeout")]))
}

fn patterns() -> Result<Patterns, NameError> {
    Patterns::new()
        .with("pair", regex!(r"(?<key>\w+)=(\d+)"))?
        .with("before_equals", regex!(r"\w+(?==)"))?
        .with("raw", bytes::regex!(r"(?-u)\xFF|cone"))?
        .with("rules", RULES)
}

#[tokio::test]
async fn each_function_runs_a_pattern_by_name() {
    let context = context(&lines(), Some(&patterns().unwrap()));
    for (expression, expected) in [
        ("rekiln_extract(s, 'pair')", ["{key: cone, 2: 6}", "", ""]),
        ("rekiln_extract(s, 'pair')['key']", ["cone", "", ""]),
        ("rekiln_extract(arrow_cast(s, 'Dictionary(Int8, Utf8)'), 'pair')['2']", ["6", "", ""]),
        ("rekiln_rules(s, 'rules')", ["[1, 2]", "", "[0]"]),
        ("rekiln_like(s, 'rules')", ["true", "", "true"]),
        ("rekiln_like(arrow_cast(s, 'Binary'), 'raw')", ["true", "", "false"]),
        ("rekiln_match(s, 'before_equals')", ["[cone]", "", ""]),
        ("rekiln_count(s, 'pair')", ["2", "", "0"]),
        ("rekiln_count(s, 'pair', 10)", ["1", "", "0"]),
        ("rekiln_replace(s, 'pair', '$key')", ["GET cone x=7", "", "timeout"]),
        ("rekiln_replace_all(s, 'pair', '$2')", ["GET 6 7", "", "timeout"]),
        ("rekiln_replace(s, 'pair', NULL)", ["", "", ""]),
        ("rekiln_count('a=1', 'pair')", ["1", "1", "1"]),
        ("rekiln_like(NULL, 'pair')", ["", "", ""]),
    ] {
        let table = shown(&context, &format!("SELECT {expression} AS result FROM t")).await;
        let rows: Vec<&str> = table.lines().skip(3).take(3).map(|line| line.trim_matches([' ', '|'])).collect();
        assert_eq!(rows, expected, "{expression}");
    }
}

#[tokio::test]
async fn a_wrong_call_is_an_error_with_a_remedy() {
    let context = context(&lines(), Some(&patterns().unwrap()));
    for (expression, message) in [
        ("rekiln_like(s, 'pear')", "no pattern named `pear` (it has `before_equals`, `pair`, `raw`, `rules`)"),
        ("rekiln_like(s, s)", "call it as rekiln_like(text, 'name'), with literals after the text"),
        ("rekiln_like(s, NULL)", "the name of a pattern is missing"),
        ("rekiln_like(s)", "the number of arguments is wrong"),
        ("rekiln_like(1, 'pair')", "cannot search a column of type Int64; cast"),
        ("rekiln_rules(s, 'pair')", "`pair` is one pattern; use rekiln_like"),
        ("rekiln_extract(s, 'rules')", "`rules` is a set; use rekiln_rules"),
        ("rekiln_replace(s, 'pair', s)", "an argument differs from row to row"),
        ("rekiln_count(s, 'pair', 0)", "counts characters from 1"),
    ] {
        let error = query(&context, &format!("SELECT {expression} FROM t")).await.unwrap_err().to_string();
        assert!(error.contains(message), "{expression}: {error}");
    }
}

#[tokio::test]
async fn an_executor_runs_only_the_very_pattern_that_was_planned() {
    let planner = context(&lines(), Some(&patterns().unwrap()));
    let plan = shown(&planner, "EXPLAIN SELECT rekiln_count(s, 'pair') FROM t").await;
    let pinned = &plan[plan.find("pair@").expect("a bare name gets its fingerprint")..][..21];
    let execute = |patterns: Patterns| {
        let function = context(&lines(), Some(&patterns)).udf("rekiln_count").unwrap();
        let field = |kind| Arc::new(Field::new("", kind, true));
        let call = ScalarFunctionArgs {
            args: vec![ColumnarValue::Array(lines()), ColumnarValue::Scalar(ScalarValue::from(pinned))],
            arg_fields: vec![field(DataType::Utf8); 2],
            number_rows: 3,
            return_field: field(DataType::Int64),
            config_options: Arc::default(),
        };
        function.invoke_with_args(call).map_err(|error| error.to_string())
    };
    assert!(execute(patterns().unwrap()).is_ok());
    assert!(execute(Patterns::new()).unwrap_err().contains("no pattern named `pair` (it has none)"));
    let other = Patterns::new().with("pair", regex!(r"(?<key>\w+)=(\d*)")).unwrap();
    assert!(execute(other).unwrap_err().contains("the pattern `pair` differs between processes"));
}

#[tokio::test]
async fn registering_again_adds_patterns_but_never_changes_one() {
    let context = context(&lines(), Some(&patterns().unwrap()));
    Patterns::new().with("late", regex!("t.me")).unwrap().register(&context).unwrap();
    patterns().unwrap().register(&context).unwrap();
    let clash = Patterns::new().with("pair", regex!("other")).unwrap();
    assert_eq!(clash.register(&context), Err(NameError::Taken("pair".to_owned())));
    assert_eq!(compiled_calls(&context, "SELECT s ~ 't.me' AS a, rekiln_count(s, 'pair') AS b FROM t").await, 2);
    assert_eq!(Patterns::new().with("a@b", regex!("a")).unwrap_err(), NameError::Invalid("a@b".to_owned()));
}
