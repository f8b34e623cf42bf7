//! What rekiln is asked to compile and do.

use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use rekiln_codegen::{
    Engine, Error, Options,
    internal::{Compiled, compile, compile_set},
    plan::{program::Plan, scanner::Scanner},
};

use crate::model::Model;

/// How the plan is changed before it is emitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Change {
    None,
    /// No filter, so that the scanner reads every byte.
    Bare,
    /// No filter, and the DFA that is built at run time, which no option forces.
    BareLazy,
}

/// Patterns, how to compile them, and the work to do with them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    /// One pattern, or those of a set.
    pub(crate) patterns: Vec<String>,
    pub(crate) model: Model,
    pub(crate) bytes: bool,
    options: Options,
    change: Change,
}

impl Task {
    /// What `regex!` gives with the default features, and with `parallel = true` where the model runs on threads.
    pub(crate) fn new(patterns: Vec<String>, model: Model, bytes: bool) -> Task {
        let parallel = matches!(model, Model::ParIsMatch | Model::ParCountEnds | Model::ParFindAll);
        let options = Options::new().bytes(bytes).parallel(parallel).assume_std(true);
        Task { patterns, model, bytes, options, change: Change::None }
    }

    /// One pattern on bytes, without Unicode.
    pub(crate) fn ascii(pattern: &str, model: Model) -> Task {
        Task::new(vec![format!("(?-u){pattern}")], model, true)
    }

    /// Other work for the same program.
    pub(crate) fn doing(&self, model: Model) -> Task {
        Task { model, ..self.clone() }
    }

    /// The same on one engine, with no filter before it.
    pub(crate) fn bare(&self, engine: Engine) -> Task {
        Task { options: self.options.engine(engine), change: Change::Bare, ..self.clone() }
    }

    /// The same on the DFA that is built at run time, with no filter before it.
    pub(crate) fn bare_lazy(&self) -> Task {
        Task { change: Change::BareLazy, ..self.bare(Engine::Nfa) }
    }

    /// Whether `other` compiles to the same program, whatever it does with that.
    pub(crate) fn shares_program(&self, other: &Task) -> bool {
        self.model.is_for_sets() == other.model.is_for_sets() && self.doing(other.model) == *other
    }

    pub(crate) fn compile(&self) -> Result<Compiled> {
        let patterns: Vec<&str> = self.patterns.iter().map(String::as_str).collect();
        let refused = |error: &Error| {
            anyhow!("rekiln refuses `{:.80}`: {error}", patterns.get(error.index().unwrap_or(0)).unwrap_or(&""))
        };
        if self.model.is_for_sets() {
            return compile_set(&patterns, &self.options).map_err(|errors| refused(&errors[0]));
        }
        let mut compiled = compile(patterns[0], &self.options).map_err(|error| refused(&error))?;
        if let Compiled::Regex(plan) = &mut compiled
            && self.change != Change::None
        {
            (plan.search.filter, plan.shortest) = (None, None);
            if self.change == Change::BareLazy {
                (plan.scanner, plan.without_dfas) = (Scanner::Lazy, false);
            }
        }
        Ok(compiled)
    }

    pub(crate) fn plan(&self) -> Result<Plan> {
        match self.compile()? {
            Compiled::Regex(plan) => Ok(*plan),
            Compiled::Set(_) => bail!("a set has no single plan"),
        }
    }

    /// The seconds from patterns to source, and the length of that source.
    pub(crate) fn expand(&self) -> Result<(f64, usize)> {
        let start = Instant::now();
        let source = self.compile()?.body();
        Ok((start.elapsed().as_secs_f64(), source.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bare_task_has_no_filter_in_any_search() {
        let filters = |task: &Task| task.plan().unwrap().searches().filter(|search| search.filter.is_some()).count();
        let task = Task::ascii("[a-z]+ness [a-z]+ful", Model::CountEnds);
        assert_ne!(filters(&task), 0);
        assert_eq!([task.bare(Engine::Dfa), task.bare(Engine::Nfa), task.bare_lazy()].each_ref().map(filters), [0; 3]);
    }
}
