//! Replaces uses of DataFusion's regular expression functions in a plan, where their pattern has been compiled.
//!
//! The rule runs after DataFusion's own, so that those can first fold constants, push filters into tables, and turn
//! `^GET` into a comparison that skips files. But they would also turn `refused|reset` into two of `LIKE '%…%'`, which
//! skip nothing and are slower. So for plain strings it runs before them too, as a rule of the analyzer.

use datafusion::{
    common::{
        DFSchema,
        config::ConfigOptions,
        tree_node::{Transformed, TransformedResult, TreeNode},
    },
    error::Result,
    logical_expr::{Expr, ExprSchemable, LogicalPlan, expr_rewriter::NamePreserver, lit, utils::merge_schema},
    optimizer::{AnalyzerRule, ApplyOrder, OptimizerConfig, OptimizerRule},
};

use super::{builtin::Call, catalog::Patterns, function::Function};

/// The name under which `EXPLAIN VERBOSE` shows the rule.
pub(super) const NAME: &str = "rekiln";

#[derive(Debug)]
pub(super) struct UseCompiled(pub(super) Patterns);

impl UseCompiled {
    /// Replaces the `wanted` calls in one node of a plan. Its columns keep their names.
    fn in_node(&self, node: LogicalPlan, wanted: fn(&Call<'_>) -> bool) -> Result<Transformed<LogicalPlan>> {
        // The filters of a scan are those that its table has agreed to, as they are.
        if node.inputs().is_empty() {
            return Ok(Transformed::no(node));
        }
        let (schema, names) = (merge_schema(&node.inputs()), NamePreserver::new(&node));
        let in_expr = |expr: Expr| {
            let name = names.save(&expr);
            let expr = expr.transform_up(|expr| {
                let call = Call::read(&expr).filter(wanted).and_then(|call| self.compiled(call, &schema));
                Ok(call.map_or(Transformed::no(expr), Transformed::yes))
            })?;
            Ok(expr.update_data(|expr| name.restore(expr)))
        };
        node.map_expressions(|expr| match expr {
            // A grouping set has a column for each of its parts.
            Expr::GroupingSet(_) => expr.map_children(in_expr),
            _ => in_expr(expr),
        })
    }

    fn compiled(&self, call: Call<'_>, schema: &DFSchema) -> Option<Expr> {
        let entry = self.0.meaning(&call.meaning)?;
        let text_type = call.text.get_type(schema).ok().filter(|text| !text.is_null())?;
        call.operation.result_type(entry, &text_type).ok()?;
        let arguments = [call.text.clone(), lit(&entry.pinned)].into_iter().chain(call.third).collect();
        let expr = Function::udf(call.operation, &self.0).call(arguments);
        Some(if call.is_negated { !expr } else { expr })
    }
}

impl OptimizerRule for UseCompiled {
    fn name(&self) -> &str {
        NAME
    }

    fn apply_order(&self) -> Option<ApplyOrder> {
        Some(ApplyOrder::BottomUp)
    }

    fn rewrite(&self, node: LogicalPlan, _: &dyn OptimizerConfig) -> Result<Transformed<LogicalPlan>> {
        self.in_node(node, |_| true)
    }
}

impl AnalyzerRule for UseCompiled {
    fn name(&self) -> &str {
        NAME
    }

    fn analyze(&self, plan: LogicalPlan, _: &ConfigOptions) -> Result<LogicalPlan> {
        let is_plain = |call: &Call<'_>| {
            regex_syntax::parse(call.source).is_ok_and(|hir| hir.properties().is_alternation_literal())
        };
        plan.transform_up_with_subqueries(|node| self.in_node(node, is_plain)).data()
    }
}
