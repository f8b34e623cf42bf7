//! Reads a use of one of DataFusion's own regular expression functions or operators.
//!
//! Whatever is not understood here is left to DataFusion, and so is whatever it would reject, so that the error is its own.

use datafusion::{
    common::ScalarValue,
    functions::regex::{
        regexpcount::RegexpCountFunc, regexplike::RegexpLikeFunc, regexpmatch::RegexpMatchFunc,
        regexpreplace::RegexpReplaceFunc,
    },
    logical_expr::{BinaryExpr, Expr, Operator, expr::ScalarFunction, lit},
};
use regex_syntax::hir::{Hir, Look};
use rekiln::regex;

use super::operation::Operation;

/// A use with a literal pattern, in terms of the `rekiln_` function that gives the same results.
pub(super) struct Call<'a> {
    pub(super) operation: Operation,
    pub(super) text: &'a Expr,
    /// The pattern as the query has it, without its flags.
    pub(super) source: &'a str,
    /// What it means with them.
    pub(super) meaning: Hir,
    pub(super) third: Option<Expr>,
    pub(super) is_negated: bool,
}

impl<'a> Call<'a> {
    pub(super) fn read(expr: &'a Expr) -> Option<Call<'a>> {
        match expr {
            Expr::BinaryExpr(BinaryExpr { left, op, right }) => {
                let (flags, is_negated) = match op {
                    Operator::RegexMatch => (None, false),
                    Operator::RegexNotMatch => (None, true),
                    Operator::RegexIMatch => (Some("i"), false),
                    Operator::RegexNotIMatch => (Some("i"), true),
                    _ => return None,
                };
                Some(Call { is_negated, ..Call::new(Operation::Like, [left, right], flags)? })
            }
            Expr::ScalarFunction(ScalarFunction { func, args }) => {
                let ([text, pattern], rest) = args.split_first_chunk()?;
                // A program may have put a function of its own under one of the names.
                let (function, operands) = (func.inner(), [text, pattern]);
                if function.is::<RegexpLikeFunc>() {
                    Call::new(Operation::Like, operands, flags(rest, 0)?)
                } else if function.is::<RegexpMatchFunc>() {
                    Call::new(Operation::Match, operands, flags(rest, 0)?)
                } else if function.is::<RegexpCountFunc>() {
                    Call::count(operands, rest)
                } else if function.is::<RegexpReplaceFunc>() {
                    Call::replace(operands, rest)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    fn new(operation: Operation, [text, pattern]: [&'a Expr; 2], flags: Option<&str>) -> Option<Call<'a>> {
        let source = string(pattern)?;
        let whole = flags.map_or_else(|| source.to_owned(), |flags| format!("(?{flags}){source}"));
        Some(Call {
            operation,
            text,
            source,
            meaning: regex_syntax::parse(&whole).ok()?,
            third: None,
            is_negated: false,
        })
    }

    /// `rest` is the start and the flags, if they are given.
    fn count(operands: [&'a Expr; 2], rest: &[Expr]) -> Option<Call<'a>> {
        let start = rest.first();
        if start.is_some_and(|start| !matches!(start.as_literal(), Some(ScalarValue::Int64(Some(1..))))) {
            return None;
        }
        let flags = flags(rest, 1)?.filter(|flags| !flags.is_empty());
        Some(Call { third: start.cloned(), ..Call::new(Operation::Count, operands, flags)? })
    }

    /// `rest` is the template and any flags.
    fn replace(operands: [&'a Expr; 2], rest: &[Expr]) -> Option<Call<'a>> {
        // DataFusion takes `\1` and `\\1` for `${1}`, and gives `$` the meaning that it has in the regex crate.
        let template = regex!(r"\\\\?(?<group>\d+)").replace_all(string(rest.first()?)?, "$${$group}");
        let given = flags(rest, 1)?;
        let is_global = given.is_some_and(|flags| flags.contains('g'));
        let flags = given.filter(|&flags| flags != "g").map(|flags| flags.replace('g', ""));
        let operation = if is_global { Operation::ReplaceAll } else { Operation::Replace };
        let call = Call::new(operation, operands, flags.as_deref())?;
        let is_quirk = given.is_none() && template == "${1}" && call.is_cut_short_wrongly();
        (!is_quirk).then(|| Call { third: Some(lit(template.as_ref())), ..call })
    }

    /// DataFusion replaces `^…(…).*$` with its one group by searching for the pattern without the `.*$`, and dropping the
    /// rest of the value. For a few patterns, such as `^(a)|b.*$`, that is not what the regex crate would give.
    fn is_cut_short_wrongly(&self) -> bool {
        let Some(short) = self.source.strip_suffix(".*$").filter(|short| short.starts_with('^')) else { return false };
        let Ok(front) = regex_syntax::parse(short) else { return false };
        let is_followed_by =
            |rest: &str| regex_syntax::parse(&format!("(?:{short}){rest}")).is_ok_and(|whole| whole == self.meaning);
        front.properties().explicit_captures_len() == 1
            && !(front.properties().look_set_prefix().contains(Look::Start)
                && [".*$", "(?s).*$"].into_iter().any(is_followed_by))
    }
}

/// The flags, which are the argument at `index` if there is one. It gives nothing if they are null or no literal.
fn flags(arguments: &[Expr], index: usize) -> Option<Option<&str>> {
    arguments.get(index).map_or(Some(None), |flags| string(flags).map(Some))
}

/// The value of a string literal, which the planner may have cast to another type of string.
fn string(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::Cast(cast) if cast.field.data_type().is_string() => string(&cast.expr),
        _ => expr.as_literal()?.try_as_str()?,
    }
}
