//! Carries look-around, atomic groups and possessive repetition through regex-syntax's translation, as capture groups
//! whose numbers no real group can have.

use std::mem;

use crate::order::Map;
use regex_syntax::ast::{Ast, Group, GroupKind, RepetitionKind, Span};

use super::node::{Direction, Scope};

/// What each number stands for, from `u32::MAX` down. The last only keeps its contents from being merged with others.
const MARKS: [Option<Scope>; 6] = [
    Some(Scope::Around { direction: Direction::Ahead, is_negated: false }),
    Some(Scope::Around { direction: Direction::Ahead, is_negated: true }),
    Some(Scope::Around { direction: Direction::Behind, is_negated: false }),
    Some(Scope::Around { direction: Direction::Behind, is_negated: true }),
    Some(Scope::Atomic),
    None,
];

/// What a group's number stands for, unless the group is a real one.
pub(super) fn meaning(index: u32) -> Option<Option<Scope>> {
    MARKS.get(!index as usize).copied()
}

fn kind(mark: Option<Scope>) -> GroupKind {
    GroupKind::CaptureIndex(!(MARKS.iter().take_while(|&&other| other != mark).count() as u32))
}

fn wrap(ast: &mut Ast, mark: Option<Scope>) {
    let span = *ast.span();
    *ast = Ast::group(Group { span, kind: kind(mark), ast: Box::new(mem::replace(ast, Ast::empty(span))) });
}

fn children(ast: &mut Ast) -> &mut [Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_mut(&mut repetition.ast),
        Ast::Group(group) => std::slice::from_mut(&mut group.ast),
        Ast::Alternation(alternation) => &mut alternation.asts,
        Ast::Concat(concat) => &mut concat.asts,
        _ => &mut [],
    }
}

/// The place of the `+`, if `ast` is a repetition with one straight after its quantifier.
fn second_quantifier(ast: &Ast) -> Option<Span> {
    let Ast::Repetition(outer) = ast else { return None };
    let is_plus = outer.op.kind == RepetitionKind::OneOrMore && outer.greedy;
    (is_plus && matches!(*outer.ast, Ast::Repetition(_))).then_some(outer.op.span)
}

/// The first `+` that follows a quantifier.
pub(super) fn first_possessive(ast: &mut Ast) -> Option<Span> {
    children(ast).iter_mut().find_map(first_possessive).or_else(|| second_quantifier(ast))
}

/// Marks a tree, and lists its real groups.
pub(super) struct Marker {
    /// The scope that opens at each offset, until it has been marked.
    pub(super) scopes: Map<usize, Scope>,
    pub(super) is_possessive: bool,
    pub(super) names: Vec<Option<String>>,
}

impl Marker {
    pub(super) fn mark(&mut self, ast: &mut Ast) {
        if let Ast::Group(group) = ast {
            match (self.scopes.value(&group.span.start.offset).copied(), &group.kind) {
                (Some(scope), _) => group.kind = kind(Some(scope)),
                (None, GroupKind::CaptureIndex(_)) => self.names.push(None),
                (None, GroupKind::CaptureName { name, .. }) => self.names.push(Some(name.name.clone())),
                (None, GroupKind::NonCapturing(_)) => {}
            }
        }
        children(ast).iter_mut().for_each(|child| self.mark(child));
        if self.is_possessive && second_quantifier(ast).is_some() {
            let empty = Ast::empty(*ast.span());
            *ast = mem::replace(&mut children(ast)[0], empty);
            wrap(ast, Some(Scope::Atomic));
        }
        // The translation would turn `a*a|a*b` into `a*(?:a|b)`, which prefers another match than a backtracker does.
        if let Ast::Alternation(_) = ast {
            let is_choice = |item: &&mut Ast| matches!(item, Ast::Repetition(_) | Ast::Group(_));
            if let Some(first @ Ast::Concat(_)) = children(ast).first_mut() {
                children(first).iter_mut().find(is_choice).into_iter().for_each(|item| wrap(item, None));
            }
        }
    }
}
