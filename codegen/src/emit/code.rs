//! A DFA as one function of loops and branches.
//!
//! `i` is the offset and `end` that of the best match so far. With tags, the tuple `r` holds the registers, then the
//! values of the slots that the best match set, and last which slots those are. Both are written through references,
//! since rustc would warn of each assignment to a plain variable that a later one makes needless.

use super::{
    byte_tests::ByteTests,
    source::{Source, byte, byte_string, line, list},
};
use crate::{
    analysis::{alphabet::ClassId, groups::Offset},
    automata::tagged::{Action, Register, Value},
    list::Listed,
    plan::{
        code::{Arm, Block, Body, Code, Edge, Skip, Symbols},
        flow::Flow,
        program::Plan,
    },
    syntax::bytes::ByteSet,
};

/// With more arms than this, a jump table is faster than a test for each.
const MOST_TESTS: usize = 5;

/// Writes the body of one function.
struct Function<'a, 'w> {
    out: &'w mut Source,
    plan: &'a Plan,
    tests: ByteTests,
    code: &'a Code,
    /// Whether the function has the flag `early`, and a use for it.
    early: bool,
    /// Whether haystacks are likely to be shorter than a vector, as where a short string is validated.
    short_haystacks: bool,
    /// The heads of each loop.
    loops: Vec<&'a [usize]>,
    /// Those of the loops that are being written.
    enclosing: Vec<&'a [usize]>,
}

/// Opens a function that clippy does not see, as no code could please all its lints. There the floor answers instead.
fn open(out: &mut Source, name: &str, parameter: &str) {
    line!(out, "#[cfg(not(clippy))]");
    line!(out, "fn {name}(h: &[u8], at: usize, {parameter}) -> rt::Attempt {{");
}

pub(super) fn attempt(out: &mut Source, plan: &Plan, code: &Code, name: &str) {
    open(out, name, "early: bool");
    let mark = out.mark();
    body(out, plan, code, plan.search.shape.max.is_none());
    if !out.has_since(mark, "if early") {
        line!(out, "_ = early;");
    }
    line!(out, "rt::Attempt {{ end: *end, reach: i }}");
    line!(out, "}}");
}

pub(super) fn capture(out: &mut Source, plan: &Plan, code: &Code, offsets: &[Option<Offset>]) {
    open(out, "capture", "slots: &mut [usize]");
    let (kept, outcome) = (code.registers.len(), code.outcome_register());
    line!(out, "let r = &mut ({});", "!0_usize, ".repeat(outcome + 1).trim_end());
    body(out, plan, code, false);
    line!(out, "let end = *end;");
    line!(out, "if end != rt::UNSET {{");
    line!(out, "let slots = &mut slots[..{}];", offsets.len());
    if code.outcomes.iter().any(|slots| slots.len() + offsets.iter().flatten().count() < offsets.len()) {
        line!(out, "slots.fill(rt::UNSET);");
    }
    for (slot, offset) in offsets.iter().enumerate() {
        match offset {
            Some(Offset::FromStart(0)) => line!(out, "slots[{slot}] = at;"),
            Some(Offset::FromEnd(0)) => line!(out, "slots[{slot}] = end;"),
            Some(Offset::FromStart(distance)) => line!(out, "slots[{slot}] = at + {distance};"),
            Some(Offset::FromEnd(distance)) => line!(out, "slots[{slot}] = end - {distance};"),
            None => {}
        }
    }
    line!(out, "match r.{outcome} {{");
    for (number, slots) in code.outcomes.iter().enumerate() {
        let writes: String =
            slots.iter().enumerate().map(|(index, slot)| format!("slots[{slot}] = r.{}; ", kept + index)).collect();
        line!(out, "{number} => {{ {writes}}}");
    }
    ["_ => {}", "}", "}", "rt::Attempt { end, reach: i }", "}"].into_iter().for_each(|line| out.line(line));
}

fn body(out: &mut Source, plan: &Plan, code: &Code, early: bool) {
    fn list_loops<'f>(flow: &'f [Flow], all: &mut Vec<&'f [usize]>) {
        for item in flow {
            if let Flow::Loop { heads, body } = item {
                all.push(heads);
                list_loops(body, all);
            }
        }
    }
    let (search, mut loops, mark) = (&plan.search, Vec::new(), out.mark());
    let short_haystacks = search.anchored_start && search.anchored_end && search.shape.min < 5;
    list_loops(&code.flow, &mut loops);
    line!(out, "let (mut i, end) = (at, &mut {{ rt::UNSET }});");
    if loops.iter().any(|heads| heads.len() > 1) {
        line!(out, "let head = &mut 0;");
    }
    let is_vector = |skip: &Skip| skip.vector && skip.bytes != ByteSet::ALL;
    if short_haystacks && code.blocks.iter().flat_map(|block| &block.skip).any(is_vector) {
        line!(out, "let tail = rt::short_tail(h);");
    }
    line!(out, "'done: {{");
    let mut function =
        Function { out, plan, tests: ByteTests::default(), code, early, short_haystacks, loops, enclosing: Vec::new() };
    function.sequence(&code.flow);
    let tests = function.tests;
    line!(out, "}}");
    if !out.has_since(mark, "i += ") {
        line!(out, "_ = (h, &mut i);");
    }
    tests.write_tables(out);
}

fn class_mask(classes: &[ClassId]) -> String {
    format!("{:#x}", classes.iter().fold(0u64, |mask, class| mask | 1 << class))
}

fn alternatives(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().map(|number| number.to_string()).listed().join(" | ")
}

impl<'a> Function<'a, '_> {
    /// Each item follows a labelled block that holds all before it, so `break` jumps forward to it.
    fn sequence(&mut self, flow: &'a [Flow]) {
        let label = |item: &Flow| match item {
            Flow::Block(block) => format!("'b{block}"),
            Flow::Loop { heads, .. } => format!("'to{}", heads[0]),
        };
        // With one way in, the first item needs no jump.
        let falls_in = match (self.enclosing.last(), flow.first()) {
            (Some(heads), _) => heads.len() == 1,
            (None, Some(Flow::Block(_))) => self.only_entry().is_some(),
            (None, Some(Flow::Loop { heads, .. })) => heads.len() == 1 && self.only_entry().is_some(),
            (None, None) => false,
        };
        let labels: Vec<String> = flow.iter().skip(falls_in.into()).rev().map(|item| label(item) + ": {").listed();
        labels.chunks(10).for_each(|labels| self.out.flat(&labels.join(" ")));
        match self.enclosing.last() {
            _ if falls_in => {}
            Some([others @ .., last]) => {
                others.iter().for_each(|head| line!(self.out, "if *head == {head} {{ break 'b{head}; }}"));
                line!(self.out, "break 'b{last};");
            }
            _ => self.enter(),
        }
        for (index, item) in flow.iter().enumerate() {
            if index > 0 || !falls_in {
                self.out.flat(&format!("}} // {}", label(item)));
            }
            match item {
                Flow::Block(block) => self.block(*block, &self.code.blocks[*block]),
                Flow::Loop { heads, body } => {
                    line!(self.out, "'again{}: loop {{", heads[0]);
                    self.enclosing.push(heads);
                    self.sequence(body);
                    self.enclosing.pop();
                    line!(self.out, "}}");
                }
            }
        }
    }

    /// The block with which every attempt begins, if there is only one.
    fn only_entry(&self) -> Option<usize> {
        let [first, others @ ..] = self.code.entries;
        // A pattern that is anchored at the start is only ever tried there.
        first.filter(|_| {
            others.iter().all(|&other| other == first || self.plan.search.anchored_start && other.is_none())
        })
    }

    fn enter(&mut self) {
        let entries = self.code.entries;
        if entries.iter().all(|&entry| entry == entries[0]) || self.only_entry().is_some() {
            return self.out.line(&self.jump(entries[0]));
        }
        line!(self.out, "match ALPHABET.kind_before(h, at) {{");
        for kind in (0..7).filter(|&kind| entries[kind] != entries[5] && !entries[..kind].contains(&entries[kind])) {
            line!(
                self.out,
                "{} => {{ {} }}",
                alternatives((0..7).filter(|&other| entries[other] == entries[kind])),
                self.jump(entries[kind])
            );
        }
        line!(self.out, "_ => {{ {} }}", self.jump(entries[5]));
        line!(self.out, "}}");
    }

    fn jump(&self, to: Option<usize>) -> String {
        let Some(block) = to else { return "break 'done;".to_owned() };
        let Some(heads) = self.loops.iter().find(|heads| heads.contains(&block)) else {
            return format!("break 'b{block};");
        };
        let choose = if heads.len() > 1 { format!("*head = {block}; ") } else { String::new() };
        format!("{choose}{}{};", if self.enclosing.contains(heads) { "continue 'again" } else { "break 'to" }, heads[0])
    }

    /// The statements of an action at the offset `here`.
    fn action(&self, action: &Action, here: &str) -> String {
        let register =
            |register: &Register| self.code.registers.binary_search(register).map(|index| format!("r.{index}"));
        let value = |slot: u32, value: Value| match value {
            Value::Here => here.to_owned(),
            Value::Unset => "rt::UNSET".to_owned(),
            Value::Copy(copy) => register(&Register { slot, copy }).unwrap_or_default(),
        };
        let mut text = String::new();
        if let Some(values) = &action.accept {
            text += &format!("*end = {here}; ");
            if self.code.outcomes.iter().any(|slots| !slots.is_empty()) {
                let won = self
                    .code
                    .outcomes
                    .iter()
                    .position(|slots| slots.iter().copied().eq(values.iter().map(|value| value.0)));
                text += &format!("r.{} = {}; ", self.code.outcome_register(), won.unwrap_or(0));
                text.extend(values.iter().enumerate().map(|(index, &(slot, kept))| {
                    format!("r.{} = {}; ", self.code.registers.len() + index, value(slot, kept))
                }));
            }
        }
        // All the assignments to one slot happen at once.
        let read: Vec<_> = action.assign.iter().filter(|(register, _)| self.code.registers.contains(register)).listed();
        for group in read.chunk_by(|one, other| one.0.slot == other.0.slot) {
            let targets = list(group, |(target, _)| register(target).unwrap_or_default());
            let values = list(group, |(register, assigned)| value(register.slot, *assigned));
            text += &if group.len() == 1 {
                format!("{targets} = {values}; ")
            } else {
                format!("({targets}) = ({values}); ")
            };
        }
        text
    }

    /// The statements that take an edge over `len` bytes.
    fn take(&self, edge: &Edge, len: &str) -> String {
        let action = self.action(&edge.action, "i");
        match edge.to {
            None => format!("{action}break 'done;"),
            Some(_) if self.early && edge.action.accept.is_some() => {
                format!("{action}if early {{ break 'done; }} i += {len}; {}", self.jump(edge.to))
            }
            Some(_) => format!("{action}i += {len}; {}", self.jump(edge.to)),
        }
    }

    fn block(&mut self, number: usize, block: &Block) {
        if block.sure && self.early {
            line!(self.out, "if early {{ *end = i; break 'done; }}");
        }
        if let Some(skip) = &block.skip {
            self.skip(skip);
        }
        match &block.body {
            Body::Path(steps, edge) => self.path(steps, edge),
            Body::Branch { arms, otherwise, at_end } => {
                if !arms.is_empty() || otherwise != at_end {
                    let tests_byte = arms.iter().any(|arm| arm.symbols.bytes != ByteSet::ALL);
                    self.out.line(if tests_byte { "if let Some(&b) = h.get(i) {" } else { "if i < h.len() {" });
                    self.narrow_arms(arms);
                    self.wide_arms(number, arms);
                    if otherwise != at_end {
                        line!(self.out, "{}break 'done;", self.action(otherwise, "i"));
                    }
                    line!(self.out, "}}");
                }
                line!(self.out, "{}break 'done;", self.action(at_end, "i"));
            }
        }
    }

    fn skip(&mut self, skip: &Skip) {
        let action = self.action(&skip.action, "i - 1");
        if !action.is_empty() {
            line!(self.out, "let from = i;");
        }
        match skip.bytes {
            ByteSet::ALL => line!(self.out, "i = h.len().max(i);"),
            _ if skip.vector => line!(
                self.out,
                "i = {};",
                self.tests.skip(skip, if self.short_haystacks { "tail" } else { "rt::tail(h)" })
            ),
            bytes => line!(self.out, "while i < h.len() && {} {{ i += 1; }}", self.tests.test("h[i]", bytes)),
        }
        if !action.is_empty() {
            line!(self.out, "if i > from {{ {action}}}");
        }
    }

    fn narrow_arms(&mut self, arms: &[Arm]) {
        let arms: Vec<&Arm> = arms.iter().filter(|arm| !arm.symbols.bytes.is_empty()).listed();
        if arms.len() <= MOST_TESTS {
            for arm in arms {
                let test = self.tests.test("b", arm.symbols.bytes);
                line!(self.out, "if {test} {{ {} }}", self.take(&arm.edge, "1"));
            }
            return;
        }
        let class = "ALPHABET.bytes[b as usize]";
        if self.plan.alphabet.decodes() {
            line!(self.out, "match {class} | (b >> 7).wrapping_neg() {{");
        } else {
            line!(self.out, "match {class} {{");
        }
        for arm in arms {
            let classes = arm
                .symbols
                .classes
                .iter()
                .copied()
                .filter(|&class| !self.plan.alphabet.classes[class].bytes.is_empty());
            line!(self.out, "{} => {{ {} }}", alternatives(classes), self.take(&arm.edge, "1"));
        }
        line!(self.out, "_ => {{}}");
        line!(self.out, "}}");
    }

    fn wide_arms(&mut self, block: usize, arms: &[Arm]) {
        let wide = arms.iter().filter(|arm| !arm.symbols.wide.is_empty());
        let (mut spelt, mut arms): (Vec<&Arm>, Vec<&Arm>) = wide.partition(|arm| !arm.symbols.chars.is_empty());
        if spelt.len() > MOST_TESTS {
            arms.append(&mut spelt);
        }
        for (arm, text) in
            spelt.iter().flat_map(|arm| arm.symbols.chars.iter().map(move |member| (arm, member.to_string())))
        {
            let (first, literal) = (byte(text.as_bytes()[0]), byte_string(text.as_bytes()));
            line!(
                self.out,
                "if b == {first} && h[i..].starts_with({literal}) {{ {} }}",
                self.take(&arm.edge, &text.len().to_string())
            );
        }
        match arms[..] {
            [] => {}
            [arm] if arm.symbols.all_wide => {
                line!(self.out, "if b >= 0x80 {{ {} }}", self.take(&arm.edge, "rt::width(b)"))
            }
            _ => {
                line!(self.out, "if b >= 0x80 {{");
                line!(self.out, "let symbol = ALPHABET.wide(h, i);");
                for Arm { symbols, edge } in arms {
                    let statements = if edge.to == Some(block)
                        && edge.action == Action::default()
                        && self.plan.alphabet.classes.len() <= 64
                    {
                        format!("i = {}; {}", self.skip_classes(&symbols.classes), self.jump(edge.to))
                    } else {
                        self.take(edge, "symbol.1")
                    };
                    line!(
                        self.out,
                        "if let {} = symbol.0 {{ {statements} }}",
                        alternatives(symbols.wide.iter().copied())
                    );
                }
                line!(self.out, "}}");
            }
        }
    }

    /// The end of the run of `classes` that goes on after `symbol`.
    fn skip_classes(&mut self, classes: &[ClassId]) -> String {
        let (mask, whole) = (class_mask(classes), self.plan.alphabet.whole_chars(classes));
        // A word is over before a vector pays.
        if self.plan.utf8 && whole.contains(b' ') && !(whole & ByteSet::range(0xC2, 0xF4)).is_empty() {
            format!("rt::skip_chars(h, i + symbol.1, &ALPHABET, {mask}, {})", self.tests.run(whole))
        } else {
            format!("ALPHABET.skip_classes(h, i + symbol.1, {mask})")
        }
    }

    fn path(&mut self, steps: &[Symbols], edge: &Edge) {
        let spell = |step: &Symbols| match step.chars[..] {
            [member] if step.bytes.is_empty() => member.to_string().bytes().map(ByteSet::single).listed(),
            _ => vec![step.bytes],
        };
        let window: Vec<ByteSet> = steps.iter().flat_map(spell).listed();
        let (len, jump, action) = (window.len(), self.jump(edge.to), self.action(&edge.action, "i"));
        if !action.is_empty() {
            self.out.line(action.trim_end());
        }
        if len >= 32 && !self.enclosing.is_empty() {
            line!(self.out, "rt::fetch_ahead(h, i);");
        }
        let test = self.tests.window(&window);
        let name = if window.iter().all(|&bytes| bytes == ByteSet::ALL) { "_" } else { "w" };
        line!(self.out, "if let Some({name}) = h.get(i..i + {len}) {{");
        line!(self.out, "if {test} {{ i += {len}; {jump} }}");
        if steps.iter().any(|step| !step.wide.is_empty() && !step.bytes.is_empty()) {
            let masks = list(steps, |step| class_mask(&step.classes));
            line!(
                self.out,
                "if !w.is_ascii() {{ if let Some(after) = ALPHABET.follow(h, i, &[{masks}]) {{ i = after; {jump} }} }}"
            );
        }
        line!(self.out, "}}");
        line!(self.out, "break 'done;");
    }
}
