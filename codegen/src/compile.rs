//! The pipeline: parse, plan, emit.

use crate::{
    Error, Options,
    analysis::groups::Group,
    emit,
    plan::{budget::Role, program::Plan, report::Report, set::SetPlan},
    syntax,
};

/// A pattern or a set that has been planned.
#[derive(Clone, Debug)]
pub enum Compiled {
    /// One pattern.
    Regex(Box<Plan>),
    /// A set.
    Set(Box<SetPlan>),
}

/// Plans one pattern.
pub fn compile(pattern: &str, options: &Options) -> Result<Compiled, Error> {
    let parsed = syntax::parse(pattern, options)?;
    Ok(Compiled::Regex(Box::new(Plan::new(pattern, &parsed, options, Role::Alone)?)))
}

/// Plans a set. It takes no engine, and has no `par_` methods.
pub fn compile_set(patterns: &[&str], options: &Options) -> Result<Compiled, Vec<Error>> {
    let parsed = syntax::parse_all(patterns, options)?;
    let plan = SetPlan::new(patterns, &parsed, &Options { engine: None, parallel: false, ..*options })
        .map_err(|error| vec![error])?;
    Ok(Compiled::Set(Box::new(plan)))
}

impl Compiled {
    /// Items and a final expression, for a block in which `rt` names the runtime's hidden module.
    pub fn body(&self) -> String {
        match self {
            Compiled::Regex(plan) => emit::regex(plan),
            Compiled::Set(plan) => emit::regex_set(plan),
        }
    }

    /// The groups, the whole match first.
    pub fn groups(&self) -> &[Group] {
        match self {
            Compiled::Regex(plan) => &plan.groups,
            Compiled::Set(plan) => &plan.union.groups,
        }
    }

    /// The plan in words and figures.
    pub fn report(&self) -> Report {
        match self {
            Compiled::Regex(plan) => plan.report(),
            Compiled::Set(plan) => plan.report(),
        }
    }
}
