//! The pipeline: parse, plan, emit.

use crate::{
    Error, Options,
    analysis::groups::Group,
    emit, limits,
    plan::{Plan, Role, report::Report, set::SetPlan},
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
    let parsed = syntax::parse(pattern, options.bytes)?;
    Ok(Compiled::Regex(Box::new(Plan::new(pattern, &parsed, options, Role::Alone)?)))
}

/// Parses the patterns of a set, and reports every bad one.
pub(crate) fn parse_all(patterns: &[&str], bytes: bool) -> Result<Vec<syntax::Parsed>, Vec<Error>> {
    if patterns.len() > limits::SET_PATTERNS {
        let message = format!("the set has {} patterns, over the limit of {}", patterns.len(), limits::SET_PATTERNS);
        return Err(vec![Error::new(message, "split it into several sets")]);
    }
    let (mut parsed, mut errors, mut nodes) = (Vec::new(), Vec::new(), 0);
    for (index, pattern) in patterns.iter().enumerate() {
        match syntax::parse(pattern, bytes) {
            Ok(one) => {
                nodes += one.tree.size();
                syntax::check_size("set", nodes).map_err(|error| vec![error])?;
                parsed.push(one);
            }
            Err(error) => errors.push(error.in_member(index)),
        }
    }
    if errors.is_empty() { Ok(parsed) } else { Err(errors) }
}

/// Plans a set. Of the options, only `bytes` applies.
pub fn compile_set(patterns: &[&str], options: &Options) -> Result<Compiled, Vec<Error>> {
    let parsed = parse_all(patterns, options.bytes)?;
    let plan = SetPlan::new(patterns, &parsed, &Options::new().bytes(options.bytes)).map_err(|error| vec![error])?;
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
