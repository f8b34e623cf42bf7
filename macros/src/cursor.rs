//! Steps through one level of a token stream.

use std::collections::VecDeque;

use proc_macro::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::error::Error;

/// The tokens not yet read. The invisible groups that `macro_rules!` puts around its fragments are opened.
#[derive(Clone)]
pub(crate) struct Cursor {
    tokens: VecDeque<TokenTree>,
    /// Where to report that something is missing at the end.
    end: Span,
}

impl Cursor {
    pub(crate) fn new(stream: TokenStream, end: Span) -> Cursor {
        let mut tokens = VecDeque::new();
        flatten(stream, &mut tokens);
        Cursor { tokens, end }
    }

    pub(crate) fn inside(group: &Group) -> Cursor {
        Cursor::new(group.stream(), group.span_close())
    }

    pub(crate) fn peek(&self) -> Option<&TokenTree> {
        self.tokens.front()
    }

    pub(crate) fn take(&mut self) -> Option<TokenTree> {
        self.tokens.pop_front()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    /// The place of the next token.
    pub(crate) fn span(&self) -> Span {
        self.peek().map_or(self.end, TokenTree::span)
    }

    pub(crate) fn rest(self) -> TokenStream {
        self.tokens.into_iter().collect()
    }

    /// Takes the next token if it is this punctuation or this word.
    pub(crate) fn eat(&mut self, text: &str) -> bool {
        self.tokens.pop_front_if(|token| is(token, text)).is_some()
    }

    pub(crate) fn ident(&mut self) -> Option<Ident> {
        let TokenTree::Ident(ident) = self.peek()?.clone() else { return None };
        self.take();
        Some(ident)
    }

    /// Takes a literal, and gives it as it is written.
    pub(crate) fn literal(&mut self) -> Option<String> {
        self.tokens.pop_front_if(|token| matches!(token, TokenTree::Literal(_))).map(|literal| literal.to_string())
    }

    pub(crate) fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let TokenTree::Group(group) = self.peek()?.clone() else { return None };
        (group.delimiter() == delimiter).then(|| self.take()).map(|_| group)
    }

    /// Passes the comma after an item of a list, and says whether another item follows.
    pub(crate) fn next_item(&mut self) -> Result<bool, Error> {
        if !self.is_empty() && !self.eat(",") {
            return Err(Error::new(self.span(), "expected a comma", "separate patterns and options with commas"));
        }
        Ok(!self.is_empty())
    }

    /// Takes the tokens before the first `stop` that is outside all angle brackets, or else all of them.
    pub(crate) fn until(&mut self, stop: &str) -> Cursor {
        let (mut tokens, mut depth, mut in_arrow) = (VecDeque::new(), 0usize, false);
        while let Some(token) = self.tokens.pop_front_if(|token| depth > 0 || in_arrow || !is(token, stop)) {
            if is(&token, "<") {
                depth += 1;
            } else if is(&token, ">") && !in_arrow {
                depth = depth.saturating_sub(1);
            }
            in_arrow = matches!(&token, TokenTree::Punct(p) if *p == '-' && p.spacing() == Spacing::Joint);
            tokens.push_back(token);
        }
        Cursor { tokens, end: self.span() }
    }

    /// Takes a path such as `::core::concat`, and gives its last name.
    pub(crate) fn path(&mut self) -> Option<Ident> {
        let mut last = self.ident();
        while self.eat(":") && self.eat(":") {
            last = self.ident();
        }
        last
    }

    pub(crate) fn take_last(&mut self) -> Option<TokenTree> {
        self.tokens.pop_back()
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Punct(punct) => text.chars().eq([punct.as_char()]),
        TokenTree::Ident(ident) => ident.to_string() == text,
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    }
}

fn flatten(stream: TokenStream, tokens: &mut VecDeque<TokenTree>) {
    for token in stream {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream(), tokens),
            token => tokens.push_back(token),
        }
    }
}
