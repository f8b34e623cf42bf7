//! Hands patterns to DataFusion.

use std::sync::Arc;

use datafusion::{execution::FunctionRegistry, prelude::SessionContext};

use super::{
    catalog::{NameError, Patterns},
    function::Function,
    operation::Operation,
    rewrite::{self, UseCompiled},
};

impl Patterns {
    /// Makes the queries of `context` run on these patterns. Every process of a cluster calls it.
    ///
    /// `~`, `~*`, `!~`, `!~*`, `regexp_like`, `regexp_match`, `regexp_replace` and `regexp_count` then use a compiled
    /// pattern wherever their literal and its flags mean the same as one. Their results do not change.
    ///
    /// It also adds functions that run any pattern or set by name:
    ///
    /// | Function | Gives what this kernel does |
    /// |---|---|
    /// | `rekiln_like(text, 'name')` | [`is_match`](crate::kernel::is_match) |
    /// | `rekiln_count(text, 'name'[, start])` | [`count`](crate::kernel::count), from the character `start` on |
    /// | `rekiln_match(text, 'name')` | [`match_list`](crate::kernel::match_list) |
    /// | `rekiln_replace(text, 'name', 'template')` | [`replace`](crate::kernel::replace) |
    /// | `rekiln_replace_all(text, 'name', 'template')` | [`replace_all`](crate::kernel::replace_all) |
    /// | `rekiln_extract(text, 'name')` | [`extract`](crate::kernel::extract) |
    /// | `rekiln_rules(text, 'name')` | [`matching_rules`](crate::kernel::matching_rules) |
    ///
    /// # Errors
    ///
    /// Patterns that were registered before are kept. It fails, and changes nothing, if one of those has the name of a
    /// different one of these.
    pub fn register(&self, context: &SessionContext) -> Result<(), NameError> {
        let earlier = context.udf(Operation::Like.name()).ok();
        let all = match earlier.as_ref().and_then(|udf| udf.inner().downcast_ref::<Function>()) {
            Some(earlier) => earlier.patterns.clone().and(self)?,
            None => self.clone(),
        };
        Operation::ALL.into_iter().for_each(|operation| context.register_udf(Function::udf(operation, &all)));
        let rule = Arc::new(UseCompiled(all));
        context.remove_optimizer_rule(rewrite::NAME);
        context.add_optimizer_rule(rule.clone());
        context.add_analyzer_rule(rule);
        Ok(())
    }
}
