//! Reads the item that `FromRegex` is derived for. The compiler has already checked its syntax.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::{cursor::Cursor, error::Error, template::code};

pub(super) struct Item {
    /// The contents of each `#[regex…]`, after that word, and the word's place.
    pub(super) attributes: Vec<(Span, Cursor)>,
    pub(super) name: Ident,
    pub(super) generics: Generics,
    /// The inside of the braces, if this is a struct with named fields.
    body: Option<Cursor>,
}

/// Each part is a list in which every entry ends with a comma.
#[derive(Default)]
pub(super) struct Generics {
    /// The parameters with their bounds and without their defaults.
    pub(super) parameters: TokenStream,
    /// The parameters' names.
    pub(super) arguments: TokenStream,
    /// The `where` clause.
    pub(super) predicates: TokenStream,
    pub(super) has_types: bool,
}

pub(super) struct Field {
    pub(super) name: Ident,
    /// Whether the type is `Option<…>`. If so, `kind` is of what is inside.
    pub(super) optional: bool,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    /// A `&str`, with its lifetime.
    Borrowed(TokenStream),
    /// Any other type.
    Parsed(TokenStream),
}

impl Item {
    pub(super) fn read(input: TokenStream) -> Option<Item> {
        let mut input = Cursor::new(input, Span::call_site());
        let attributes = preamble(&mut input);
        let is_struct = input.ident()?.to_string() == "struct";
        let name = input.ident()?;
        let mut generics = Generics::read(&mut input);
        input.group(Delimiter::Parenthesis);
        let body = match input.take_last()? {
            TokenTree::Group(body) if is_struct => Some(Cursor::inside(&body)),
            _ => None,
        };
        input.eat("where");
        while !input.is_empty() {
            generics.predicates.extend([input.until(",").rest(), code(",")]);
            input.eat(",");
        }
        Some(Item { attributes, name, generics, body })
    }

    pub(super) fn fields(&self) -> Result<Vec<Field>, Error> {
        let mut body = self.body.clone().ok_or_else(|| {
            let help = "name each field after a group, or use `rekiln::captures!` for a tuple";
            Error::new(self.name.span(), "`FromRegex` is derived only for a struct with named fields", help)
        })?;
        let mut fields = Vec::new();
        loop {
            if let Some((span, _)) = preamble(&mut body).first() {
                let help = "put the pattern on the struct; a field is filled from the group of its name";
                return Err(Error::new(*span, "`#[regex]` does not belong on a field", help));
            }
            let Some(name) = body.ident() else { return Ok(fields) };
            body.eat(":");
            let whole = body.until(",");
            body.eat(",");
            let inner = inside_option(whole.clone());
            fields.push(Field { name, optional: inner.is_some(), kind: Kind::of(inner.unwrap_or(whole)) });
        }
    }
}

impl Generics {
    fn read(input: &mut Cursor) -> Generics {
        let mut generics = Generics::default();
        if !input.eat("<") {
            return generics;
        }
        let mut list = input.until(">");
        input.eat(">");
        while !list.is_empty() {
            preamble(&mut list);
            let mut parameter = list.until(",").until("=");
            list.eat(",");
            generics.parameters.extend([parameter.clone().rest(), code(",")]);
            parameter.eat("const");
            generics.has_types |= matches!(parameter.peek(), Some(TokenTree::Ident(_)));
            generics.arguments.extend([parameter.until(":").rest(), code(",")]);
        }
        generics
    }
}

impl Kind {
    fn of(written: Cursor) -> Kind {
        let mut rest = written.clone();
        if rest.eat("&") {
            let lifetime = [rest.take(), rest.take()].into_iter().flatten().collect();
            if rest.path().is_some_and(|name| name.to_string() == "str") {
                return Kind::Borrowed(lifetime);
            }
        }
        Kind::Parsed(written.rest())
    }
}

/// The `T` of `Option<T>`.
fn inside_option(mut written: Cursor) -> Option<Cursor> {
    (written.path()?.to_string() == "Option" && written.eat("<")).then(|| written.until(">").until(","))
}

/// Passes attributes and visibility, and gives the `#[regex…]` attributes among them.
fn preamble(input: &mut Cursor) -> Vec<(Span, Cursor)> {
    let mut ours = Vec::new();
    while input.eat("#")
        && let Some(attribute) = input.group(Delimiter::Bracket)
    {
        let mut attribute = Cursor::inside(&attribute);
        let span = attribute.span();
        if attribute.eat("regex") && !attribute.eat(":") {
            ours.push((span, attribute));
        }
    }
    if input.eat("pub") {
        input.group(Delimiter::Parenthesis);
    }
    ours
}
