//! A backtracker as functions. The runtime's `machine/backtrack/coded.rs` says how they work together.
//!
//! `t` is the attempt and `i` the offset. Each new offset shadows the last, so that no assignment can be needless.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{
    byte_tests::ByteTests,
    source::{Source, line, number},
};
use crate::{
    automata::backtrack::{
        Then,
        listing::{Address, Ahead, Instruction, Run},
    },
    plan::{code::Skip, functions::Functions},
    syntax::bytes::ByteSet,
};

const FAIL: &str = "{ return t.fail(i); }";
const GIVE_UP: &str = "{ return rt::Trial::GAVE_UP; }";

struct Writer<'a> {
    out: &'a mut Source,
    functions: &'a Functions,
    tests: ByteTests,
    /// The functions that have been called, in that order.
    called: Vec<Address>,
}

/// Writes the constant `FUNCTIONS`. Clippy does not see what is in it, as no code could please all its lints.
pub(super) fn write(out: &mut Source, functions: &Functions) {
    line!(out, "#[cfg(clippy)]");
    line!(out, "const FUNCTIONS: Option<rt::TrialFn> = None;");
    line!(out, "#[cfg(not(clippy))]");
    line!(out, "const FUNCTIONS: Option<rt::TrialFn> = {{");
    let (mut writer, mut done) = (Writer { out, functions, tests: ByteTests::default(), called: vec![0] }, 0);
    while let Some(&first) = writer.called.get(done) {
        writer.function(first);
        done += 1;
    }
    let tests = writer.tests;
    tests.write_tables(out);
    line!(out, "Some(from_0)");
    line!(out, "}};");
}

impl<'a> Writer<'a> {
    fn at(&self, at: Address) -> &'a (Instruction, Address) {
        self.functions.listing[at].as_ref().expect("an instruction begins at each address that another names")
    }

    /// A call of the function at `to`.
    fn call(&mut self, to: Address) -> String {
        if let (Instruction::Jump(further), _) = self.at(to) {
            return self.call(*further);
        }
        if !self.called.contains(&to) {
            self.called.push(to);
        }
        format!("from_{to}(t, h, i)")
    }

    fn function(&mut self, first: Address) {
        line!(self.out, "fn from_{first}(t: &mut rt::Trial<'_>, h: &[u8], i: usize) -> usize {{");
        line!(self.out, "_ = (&t, h);");
        let mut at = first;
        let last = loop {
            match self.instruction(at) {
                Continue(next) if self.functions.begins[next] => break self.call(next),
                Continue(next) => at = next,
                Break(last) => break last,
            }
        };
        line!(self.out, "{last}");
        line!(self.out, "}}");
    }

    /// Writes the instruction at `at`. Gives the address of the next, or else the expression that ends the function.
    fn instruction(&mut self, at: Address) -> ControlFlow<String, Address> {
        let &(ref instruction, mut next) = self.at(at);
        match instruction {
            Instruction::Bytes(sets) => {
                let mut sets = sets.clone();
                while let ((Instruction::Bytes(more), after), false) = (self.at(next), self.functions.begins[next]) {
                    sets.extend_from_slice(more);
                    next = *after;
                }
                let test = self.tests.window(&sets);
                line!(self.out, "let Some(w) = h.get(i..i + {}) else {FAIL};", sets.len());
                line!(self.out, "if !({test}) {FAIL}");
                line!(self.out, "let i = i + w.len();");
            }
            Instruction::Symbol(bytes) => {
                let test = self.ahead(Ahead { bytes: *bytes, end: false });
                line!(
                    self.out,
                    "let Some(i) = (if {test} {{ Some(i + 1) }} else {{ t.step_wide({at}, i) }}) else {FAIL};"
                );
            }
            Instruction::Test => line!(self.out, "let Some(i) = t.step({at}, i) else {FAIL};"),
            Instruction::Possessive(run) => self.run(run),
            Instruction::Greedy(run) => {
                self.run(run);
                line!(self.out, "let (low, mut i) = (t.shortest((from, i), run.1, {}), i);", number(run.least));
                return Break(self.retries(next, &format!("i = t.shorter({next}, low, i);")));
            }
            Instruction::Lazy(least, passed) => {
                if least.least > 0 {
                    self.run(least);
                }
                self.run(passed);
                line!(self.out, "let (mut i, mut left) = (i, {} - run.1);", most(passed));
                return Break(self.retries(next, &format!("(i, left) = t.longer({next}, i, left);")));
            }
            Instruction::Choice(ways) => return Break(self.choice(at, *ways)),
            Instruction::Switch(targets) => return Break(self.switch(targets)),
            Instruction::Jump(to) => return Break(self.call(*to)),
            Instruction::Save(slot, false) => line!(self.out, "t.save({slot}, i);"),
            Instruction::Save(slot, true) => {
                let rest = self.call(next);
                line!(self.out, "let (old, end) = (t.save({slot}, i), {rest});");
                line!(self.out, "if end == rt::UNSET {{ t.save({slot}, old); }}");
                return Break("end".to_owned());
            }
            Instruction::Certain => line!(self.out, "if t.is_early() {{ return i; }}"),
            Instruction::Open(then, after) => {
                let inside = self.call(next);
                line!(self.out, "let end = {inside};");
                line!(self.out, "if end < rt::Trial::GAVE_UP {{ t.fail(end); }}");
                line!(self.out, "if end == rt::Trial::GAVE_UP || !t.may_retry() {GIVE_UP}");
                line!(self.out, "if end {} rt::UNSET {FAIL}", if *then == Then::Fail { "!=" } else { "==" });
                if *then == Then::Stay {
                    line!(self.out, "let i = end;");
                }
                return Break(self.call(*after));
            }
            Instruction::End => return Break("i".to_owned()),
        }
        Continue(next)
    }

    /// Whether what follows `i` is as `ahead` says.
    fn ahead(&mut self, Ahead { bytes, end }: Ahead) -> String {
        match (bytes, end) {
            (ByteSet::EMPTY, false) => "false".to_owned(),
            (ByteSet::EMPTY, true) => "i >= h.len()".to_owned(),
            (_, false) => format!("i < h.len() && {}", self.tests.test("h[i]", bytes)),
            (_, true) => format!("i >= h.len() || {}", self.tests.test("h[i]", bytes)),
        }
    }

    /// Moves `i` over a run. `from` is then its start, and `run` its end and its number of symbols.
    fn run(&mut self, run: &Run) {
        line!(self.out, "let from = i;");
        // A margin keeps the vectors whole.
        let skip = Skip::over(run.bytes, run.most);
        let limit = run.most.map(|most| format!("i + {}", number(most + if skip.vector { 16 } else { 0 })));
        line!(self.out, "let to = {{");
        limit.iter().for_each(|limit| line!(self.out, "let h = &h[..h.len().min({limit})];"));
        if run.bytes == ByteSet::ALL {
            line!(self.out, "h.len()");
        } else if skip.vector {
            line!(self.out, "{}", self.tests.skip(&skip, "rt::tail(h)"));
        } else {
            line!(self.out, "let mut i = i;");
            line!(self.out, "while i < h.len() && {} {{ i += 1; }}", self.tests.test("h[i]", run.bytes));
            line!(self.out, "i");
        }
        line!(self.out, "}}{};", run.most.map_or_else(String::new, |most| format!(".min(i + {})", number(most))));
        if run.is_wide {
            line!(self.out, "let run = t.run_on({}, (from, to), {});", run.class, most(run));
        } else {
            line!(self.out, "let run = t.ran(from, to);");
        }
        line!(self.out, "let i = run.0;");
        if run.least > 0 {
            line!(self.out, "if run.1 < {} {FAIL}", number(run.least));
        }
    }

    /// A loop that tries the function at `rest`, and on failure moves `i` by `change`.
    fn retries(&mut self, rest: Address, change: &str) -> String {
        let call = self.call(rest);
        format!(
            "loop {{ let end = {call}; if end != rt::UNSET {{ break end; }} {change} if i >= rt::Trial::GAVE_UP {{ break i; }} }}"
        )
    }

    fn choice(&mut self, at: Address, [(first, ahead), (second, other)]: [(Address, Ahead); 2]) -> String {
        let mut way = |to: Address| {
            let (call, calls) = (self.call(to), (to..=at).filter(|&at| self.functions.begins[at]).count());
            if to > at { call } else { format!("if t.may_repeat({calls}) {{ {call} }} else {{ rt::Trial::GAVE_UP }}") }
        };
        let (first, second) = (way(first), way(second));
        let test = self.ahead(ahead);
        if (ahead.bytes & other.bytes).is_empty() && !(ahead.end && other.end) {
            line!(self.out, "if {test} {{ return {first}; }}");
        } else {
            line!(self.out, "if {test} {{");
            line!(self.out, "let end = {first};");
            line!(self.out, "if end != rt::UNSET {{ return end; }}");
            line!(self.out, "if !t.may_retry() {GIVE_UP}");
            line!(self.out, "}}");
        }
        second
    }

    fn switch(&mut self, targets: &[Address]) -> String {
        line!(self.out, "match t.class(i) {{");
        for (class, &to) in targets.iter().enumerate() {
            if to != 0 && !targets[..class].contains(&to) {
                let (call, mut classes) = (self.call(to), class.to_string());
                (class + 1..targets.len())
                    .filter(|&it| targets[it] == to)
                    .for_each(|it| classes += &format!(" | {it}"));
                line!(self.out, "{classes} => return {call},");
            }
        }
        line!(self.out, "_ => {{}}");
        line!(self.out, "}}");
        "t.fail(i)".to_owned()
    }
}

fn most(run: &Run) -> String {
    run.most.map_or_else(|| "!0".to_owned(), number)
}
