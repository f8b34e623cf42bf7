//! The classes of symbols that one pattern can tell apart.

use super::{
    kind::{Context, Kind},
    trie::Trie,
    utf8,
};
use crate::{
    vector::select,
    words::{item, u16_at},
};

/// Stands for a class in `bytes` where the byte alone does not tell it.
const MIXED: u8 = 0xFF;

/// Maps the symbols of a haystack to classes. Every machine steps on classes alone.
#[derive(Debug)]
pub struct Alphabet {
    /// The class of each byte up to `narrow`. For a later one, the class of all the characters that start with it, or
    /// `0xFF` if they differ.
    pub bytes: &'static [u8; 256],
    /// The last byte that is a symbol by itself: `0xFF`, or `0x7F` when `wide` reads the rest.
    pub narrow: u8,
    /// How bytes above `narrow` are read.
    pub wide: Wide,
    /// For each class, its kind when ahead, plus 16 times its kind when behind. The last class is the end of input.
    pub kinds: &'static [u8],
}

/// How bytes outside ASCII become symbols.
#[derive(Debug)]
#[non_exhaustive]
pub enum Wide {
    /// They need no more than the byte table.
    Bytes,
    /// A symbol is a code point, or one byte of invalid UTF-8.
    Chars {
        /// Code point to an index into `classes`.
        trie: &'static Trie,
        /// The class of each value of the trie.
        classes: &'static [u8],
        /// The class of an invalid byte, by what lies behind its end: no character, another, or a word character.
        invalid: [u8; 3],
    },
    /// A symbol is a byte, whose class also tells what a Unicode word boundary would see around it.
    BytesInContext {
        /// Above 1 for word characters.
        trie: &'static Trie,
        /// 16-bit classes: nine for each byte from `0x80`, by the character ahead of it, then behind its end.
        classes: &'static [u8],
    },
}

impl Alphabet {
    /// The class that stands for the end of the haystack.
    #[inline(always)]
    pub(crate) fn end(&self) -> usize {
        self.kinds.len() - 1
    }

    /// The class and length of the symbol at `at`, which may be the end.
    #[inline(always)]
    pub(crate) fn symbol(&self, h: &[u8], at: usize) -> (usize, usize) {
        match h.get(at) {
            Some(&byte) if byte <= self.narrow => (usize::from(self.bytes[usize::from(byte)]), 1),
            Some(_) => self.wide(h, at),
            None => (self.end(), 1),
        }
    }

    /// Whether all the characters that start with `lead` are two bytes long and of one class, as Cyrillic is for `\w`.
    #[inline(always)]
    pub(crate) fn tells_class(&self, lead: u8) -> bool {
        lead < 0xE0 && self.bytes[usize::from(lead)] != MIXED
    }

    /// As `symbol_unpredictable`, but quicker in a script whose first bytes are known to tell the class.
    #[inline(always)]
    pub(crate) fn symbol_in_script(&self, h: &[u8], at: usize, tells_class: bool) -> (usize, usize) {
        let Some(&pair) = h.get(at..).and_then(<[u8]>::first_chunk).filter(|_| tells_class) else {
            return self.symbol_unpredictable(h, at);
        };
        self.class_by_lead(pair).map_or_else(|| self.wide(h, at), |class| (class, 1 + usize::from(pair[0] >> 7)))
    }

    /// The class of the character that starts with these bytes, if it has one or two and the first tells it.
    #[inline(always)]
    pub(crate) fn class_by_lead(&self, [first, second]: [u8; 2]) -> Option<usize> {
        let class = self.bytes[usize::from(first)];
        // The top bit is set if a first byte lacks its second.
        let is_cut = first & !(second & !(second << 1)) >= 0x80;
        (class != MIXED && first < 0xE0 && !is_cut).then_some(class.into())
    }

    /// As `symbol`, without a branch between characters of one byte and of two, for text that mixes them.
    #[inline(always)]
    pub(crate) fn symbol_unpredictable(&self, h: &[u8], at: usize) -> (usize, usize) {
        let (Wide::Chars { trie, classes, .. }, Some(&[first, second])) =
            (&self.wide, h.get(at..).and_then(<[u8]>::first_chunk))
        else {
            return self.symbol(h, at);
        };
        let len = 1 + usize::from(first >> 7);
        let is_pair = (first.wrapping_sub(0xC2) < 0x1E) & (second & 0xC0 == 0x80);
        if usize::from(is_pair) + 1 != len {
            return self.wide(h, at);
        }
        // For an ASCII character this is some other code point, whose class is not used.
        let point = u32::from(first & 0x1F) << 6 | u32::from(second & 0x3F);
        let wide = item(classes, trie.get(point).into());
        (usize::from(select(is_pair, wide, self.bytes[usize::from(first)])), len)
    }

    /// The class and length of the symbol that ends at `at`, which is a boundary after the start.
    #[inline(always)]
    pub(crate) fn symbol_before(&self, h: &[u8], at: usize) -> (usize, usize) {
        if item(h, at.wrapping_sub(1)) > self.narrow {
            let start = utf8::last_start(h, at);
            let (class, len) = self.symbol(h, start);
            if start + len == at {
                return (class, len);
            }
        }
        (self.symbol(h, at - 1).0, 1)
    }

    /// The class and length of the symbol at `at`, whose first byte is above `narrow`.
    #[inline(never)]
    pub fn wide(&self, h: &[u8], at: usize) -> (usize, usize) {
        self.told_by_lead(h, at).map_or_else(|| self.decoded(h, at), |class| (class, 2))
    }

    /// The class of the character at `at`, if that has two bytes and the first tells it.
    #[inline(always)]
    fn told_by_lead(&self, h: &[u8], at: usize) -> Option<usize> {
        let &[lead, second] = h.get(at..)?.first_chunk()?;
        (self.tells_class(lead) && utf8::is_continuation(second)).then(|| self.bytes[usize::from(lead)].into())
    }

    #[inline(never)]
    fn decoded(&self, h: &[u8], at: usize) -> (usize, usize) {
        self.wide_inline(h, at)
    }

    #[inline(always)]
    pub(crate) fn wide_inline(&self, h: &[u8], at: usize) -> (usize, usize) {
        match (&self.wide, utf8::decode(h, at)) {
            (Wide::Chars { trie, classes, .. }, Some((point, len))) => match self.bytes[usize::from(item(h, at))] {
                MIXED => (usize::from(item(classes, trie.get(point).into())), len),
                class => (class.into(), len),
            },
            _ => (self.lone_byte(h, at), 1),
        }
    }

    #[cold]
    fn lone_byte(&self, h: &[u8], at: usize) -> usize {
        let behind = self.wordness(utf8::decode_last(h, at + 1));
        match self.wide {
            Wide::Bytes => usize::from(self.bytes[usize::from(item(h, at))]),
            Wide::Chars { invalid, .. } => usize::from(invalid[behind]),
            Wide::BytesInContext { classes, .. } => {
                let ahead = self.wordness(utf8::decode(h, at).map(|(point, _)| point));
                u16_at(classes, usize::from(h[at] & 0x7F) * 9 + ahead * 3 + behind)
            }
        }
    }

    /// 0 for no character, 2 for a word character, and 1 for any other.
    #[inline(never)]
    fn wordness(&self, point: Option<u32>) -> usize {
        let Some(point) = point else { return 0 };
        let word = match self.wide {
            _ if point < 0x80 => Kind::of_byte(point as u8) == Kind::ASCII_WORD,
            Wide::Bytes => false,
            Wide::Chars { trie, classes, .. } => {
                matches!(self.ahead(item(classes, trie.get(point).into()).into()), Kind::ASCII_WORD | Kind::WIDE_WORD)
            }
            Wide::BytesInContext { trie, .. } => trie.get(point) > 1,
        };
        1 + usize::from(word)
    }

    /// The kind of the symbol that ends at `at`.
    #[inline(always)]
    pub(crate) fn before(&self, h: &[u8], at: usize) -> Kind {
        match h.get(at.wrapping_sub(1)) {
            Some(&byte) if byte <= self.narrow => self.behind(self.bytes[usize::from(byte)].into()),
            Some(_) => self.wide_before(h, at),
            None => Kind::EDGE,
        }
    }

    #[inline(never)]
    fn wide_before(&self, h: &[u8], at: usize) -> Kind {
        let last = utf8::decode_last(h, at);
        match (&self.wide, last) {
            (Wide::Chars { trie, classes, .. }, Some(point)) if point >= 0x80 && utf8::ends_whole(h, at) => {
                self.behind(item(classes, trie.get(point).into()).into())
            }
            (Wide::Chars { invalid, .. }, _) => self.behind(invalid[self.wordness(last)].into()),
            _ => [Kind::INVALID, Kind::OTHER, Kind::WIDE_WORD][self.wordness(last)],
        }
    }

    /// The number of the kind of the symbol that ends at `at`.
    #[inline(always)]
    pub fn kind_before(&self, h: &[u8], at: usize) -> usize {
        self.before(h, at).index()
    }

    /// The kind of `class` to an assertion that it follows.
    #[inline(always)]
    pub(crate) fn ahead(&self, class: usize) -> Kind {
        Kind(self.kinds.get(class).map_or(0, |kinds| kinds & 15))
    }

    /// The kind of `class` to an assertion that follows it.
    #[inline(always)]
    pub(crate) fn behind(&self, class: usize) -> Kind {
        Kind(self.kinds.get(class).map_or(0, |kinds| kinds >> 4))
    }

    /// What an assertion at `at` sees.
    #[inline]
    pub(crate) fn context(&self, h: &[u8], at: usize) -> Context {
        Context::new(self.before(h, at), self.ahead(self.symbol(h, at).0))
    }

    /// The same as a call, for where it is seldom needed.
    #[inline(never)]
    pub(crate) fn context_apart(&self, h: &[u8], at: usize) -> Context {
        self.context(h, at)
    }

    /// The first offset from `at` on where a symbol starts.
    #[inline]
    pub(crate) fn boundary(&self, h: &[u8], at: usize) -> usize {
        if matches!(self.wide, Wide::Chars { .. }) { utf8::ceil_boundary(h, at) } else { at }
    }

    /// As `symbol`, for one that starts with `byte`, in a loop over text that is likely to be outside ASCII.
    #[inline(always)]
    pub(crate) fn symbol_inline(&self, h: &[u8], at: usize, byte: u8) -> (usize, usize) {
        if byte <= self.narrow {
            return (self.bytes[usize::from(byte)].into(), 1);
        }
        match self.told_by_lead(h, at) {
            Some(class) => (class, 2),
            None => self.decoded(h, at),
        }
    }

    /// Passes symbols while their classes are among the 64 of the bit set `classes`.
    #[inline(never)]
    pub fn skip_classes(&self, h: &[u8], mut at: usize, classes: u64) -> usize {
        while let Some(&byte) = h.get(at) {
            let (class, len) = self.symbol_inline(h, at, byte);
            if !contains(classes, class) {
                break;
            }
            at += len;
        }
        at
    }

    /// Passes one symbol of each bit set of classes in turn, and gives the offset after the last.
    #[inline(never)]
    pub fn follow(&self, h: &[u8], at: usize, path: &[u64]) -> Option<usize> {
        path.iter().try_fold(at, |at, &classes| {
            let (class, len) = self.symbol_inline(h, at, *h.get(at)?);
            contains(classes, class).then_some(at + len)
        })
    }
}

#[inline(always)]
fn contains(classes: u64, class: usize) -> bool {
    class < 64 && classes >> class & 1 != 0
}
