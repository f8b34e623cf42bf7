//! Reads the constant expressions in generated code.

/// A constant expression, without its references and the `rt::` of its paths.
#[derive(Debug)]
pub enum Literal {
    /// A number, a byte or a boolean.
    Number(u64),
    /// A byte string, or a string with its escapes left in.
    Bytes(&'static [u8]),
    /// An array or a tuple.
    List(Vec<Literal>),
    /// A path with its fields, whose names are empty if it is written as a call.
    Named(String, Vec<(String, Literal)>),
}

pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

struct Reader<'s>(&'s [u8]);

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_ascii_start();
        while self.0.starts_with(b"//") {
            self.0 = self.0[self.0.iter().position(|&byte| byte == b'\n').unwrap()..].trim_ascii_start();
        }
        self.0.strip_prefix(token.as_bytes()).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, len: usize) -> &str {
        str::from_utf8(self.0.split_off(..len).unwrap()).unwrap()
    }

    fn name(&mut self) -> String {
        let mut name = String::new();
        loop {
            name += self.take(self.0.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count());
            if !self.eat("::") {
                return name;
            }
            name.clear();
        }
    }

    fn quoted(&mut self, quote: u8) -> Vec<u8> {
        let mut bytes = Vec::new();
        loop {
            match *self.0.split_off_first().unwrap() {
                byte if byte == quote => return bytes,
                b'\\' => match *self.0.split_off_first().unwrap() {
                    b'\n' => self.0 = self.0.trim_ascii_start(),
                    b'0' => bytes.push(0),
                    b'x' => bytes.push(u8::from_str_radix(self.take(2), 16).unwrap()),
                    byte => bytes.push(byte),
                },
                byte => bytes.push(byte),
            }
        }
    }

    fn until<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self));
            self.eat(",");
        }
        items
    }

    fn field(&mut self) -> (String, Literal) {
        // What clippy is given in place of a function comes second, and so is never found.
        _ = self.eat("#[cfg(not(clippy))]") || self.eat("#[cfg(clippy)]");
        if self.eat("..") {
            return ("..".to_owned(), self.literal());
        }
        let name = self.name();
        assert!(!name.is_empty(), "cannot read {}", self.0[..self.0.len().min(60)].escape_ascii());
        let value = if self.eat(":") { self.literal() } else { Literal::Named(name.clone(), Vec::new()) };
        (name, value)
    }

    fn literal(&mut self) -> Literal {
        while self.eat("&") || self.eat("*") {}
        if self.eat("const {") {
            return self.until("}", Self::literal).remove(0);
        } else if self.eat("!") {
            return Literal::Number(!self.literal().number::<u64>());
        } else if self.eat("b\"") || self.eat("\"") {
            return Literal::Bytes(self.quoted(b'"').leak());
        } else if self.eat("b'") {
            return Literal::Number(self.quoted(b'\'')[0].into());
        } else if let Some((_, close)) = [("[", "]"), ("(", ")")].into_iter().find(|(open, _)| self.eat(open)) {
            return Literal::List(self.until(close, Self::literal));
        }
        let name = self.name();
        assert!(!name.is_empty(), "cannot read {}", self.0[..self.0.len().min(60)].escape_ascii());
        self.eat(".search");
        if name == "IN_CHARS" && self.eat("+") {
            return Literal::Number(u64::from(rekiln::__v2::IN_CHARS) + self.literal().number::<u64>());
        }
        let digits = name.replace('_', "");
        let number = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
        match number.ok().or(name.parse::<bool>().ok().map(u64::from)) {
            Some(number) => Literal::Number(number),
            None if self.eat("{") => Literal::Named(name, self.until("}", Self::field)),
            None if self.eat("(") => Literal::Named(name, self.until(")", |reader| (String::new(), reader.literal()))),
            None => Literal::Named(name, Vec::new()),
        }
    }
}

impl Literal {
    /// The value of the first static or constant called `name` in `source`.
    pub fn find(source: &str, name: &str) -> Option<Literal> {
        let (_, value) = source.split_once(&format!(" {name}: "))?.1.split_once(" = ")?;
        Some(Reader(value.as_bytes()).literal())
    }

    /// The last part of the path.
    pub fn name(&self) -> &str {
        let Literal::Named(name, _) = self else { panic!("{self:?} has no name") };
        name
    }

    /// A field that may be left out.
    pub fn field(&self, name: &str) -> Option<&Literal> {
        let Literal::Named(_, fields) = self else { panic!("{self:?} has no fields") };
        fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }

    /// Whether a flag that may be left out is set.
    pub fn has(&self, name: &str) -> bool {
        self.field(name).is_some_and(Literal::flag)
    }

    /// An argument of a call.
    pub fn argument(&self, index: usize) -> &Literal {
        let Literal::Named(_, fields) = self else { panic!("{self:?} is no call") };
        &fields[index].1
    }

    /// What is in a field of an `Option` type.
    pub fn option(&self, name: &str) -> Option<&Literal> {
        self.field(name)?.field("")
    }

    /// Wraps round as `!0` does in a narrow type.
    pub fn number<T: TryFrom<u64>>(&self) -> T {
        let &Literal::Number(number) = self else { panic!("{self:?} is no number") };
        let narrowed = if number >> 32 == 0xFFFF_FFFF && size_of::<T>() == 4 { number & 0xFFFF_FFFF } else { number };
        T::try_from(narrowed).ok().expect("the number fits its field")
    }

    pub fn flag(&self) -> bool {
        self.number::<u8>() != 0
    }

    pub fn bytes(&self) -> &'static [u8] {
        let Literal::Bytes(bytes) = self else { panic!("{self:?} is no string") };
        bytes
    }

    pub fn array<const N: usize>(&self) -> &'static [u8; N] {
        self.bytes().try_into().unwrap()
    }

    pub fn items(&self) -> &[Literal] {
        let Literal::List(items) = self else { panic!("{self:?} is no list") };
        items
    }

    pub fn list<T>(&self, item: impl Fn(&Literal) -> T) -> &'static [T] {
        self.items().iter().map(item).collect::<Vec<T>>().leak()
    }
}

/// A field by its name, or with `""` the first argument.
impl std::ops::Index<&str> for Literal {
    type Output = Literal;

    fn index(&self, name: &str) -> &Literal {
        self.field(name).unwrap_or_else(|| panic!("{} has no field `{name}`", self.name()))
    }
}
