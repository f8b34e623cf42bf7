//! Splits the symbols of the input into the classes that a pattern can tell apart.
//!
//! With large Unicode classes a symbol is a code point, so `\w{50}` has fifty positions rather than thousands of
//! states. A class also fixes what assertions see of it, so the automata need nothing but classes.

use std::{collections::HashMap, rc::Rc};

use super::trie::{self, Ranges};
use crate::syntax::{
    bytes::ByteSet,
    look::{Kind, Look},
    node::{Node, Set, Tree},
    rewrite,
};
use crate::{list::Listed, order::Map};

/// Sets of up to this many characters are cheap to spell out in bytes.
const FEW_CHARS: u32 = 8;

/// A class, by number.
pub type ClassId = usize;

/// A set of classes that some symbol of the pattern takes, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// One class.
#[derive(Clone, Debug)]
pub struct Class {
    /// Its members that are one byte, whatever is around them.
    pub bytes: ByteSet,
    /// The first bytes of its other members in valid UTF-8.
    pub leads: ByteSet,
    /// Whether it has a member that is a byte of invalid UTF-8.
    pub invalid: bool,
    /// What an assertion before it sees.
    pub ahead: Kind,
    /// What an assertion after it sees.
    pub behind: Kind,
}

/// How bytes outside ASCII are read.
#[derive(Clone, Debug)]
pub enum Wide {
    /// Each is a symbol.
    Bytes,
    /// They are decoded.
    Chars {
        /// The class of each code point outside ASCII.
        ranges: Ranges,
        /// The classes of an invalid byte whose end follows no character, another, and a word character.
        invalid: [ClassId; 3],
    },
    /// Each is a symbol, with nine classes: by the character ahead of it, then that behind its end, ordered as above.
    BytesInContext(Vec<ClassId>),
}

/// The classes of a pattern, or of all the patterns of a set.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The classes. The last stands for the end of input.
    pub classes: Vec<Class>,
    /// The class of each byte that is a symbol whatever is around it.
    pub narrow: Vec<ClassId>,
    /// How other bytes are read.
    pub wide: Wide,
    /// The ascending classes of each label.
    pub labels: Vec<Vec<ClassId>>,
    /// For each kind, the one that stands for all that the pattern cannot tell from it.
    pub kinds: [Kind; 7],
    /// Whether the kinds, but for the edge, are the pattern's own, whose names mean nothing. See `context`.
    pub has_own_kinds: bool,
}

const WIDE_KINDS: [Kind; 3] = [Kind::Invalid, Kind::Other, Kind::WideWord];

impl Alphabet {
    /// The alphabet of `trees`, and the trees over its labels. `split_chars` asks for a symbol at every byte.
    pub fn new(trees: &[&Tree], split_chars: bool) -> (Alphabet, Vec<Node<Label>>) {
        let (mut looks, mut raw, mut large) = (Vec::new(), false, false);
        for tree in trees {
            tree.walk(&mut |node| match node {
                Node::Look(look) if !looks.contains(look) => looks.push(*look),
                Node::Symbol(set) => {
                    raw |= !(set.bytes & !ByteSet::ASCII).is_empty();
                    large = large || !set.chars.is_empty() && set.char_count() > FEW_CHARS;
                }
                // `(?i)[a-z]` has `ſ` and the kelvin sign, so as bytes it would be a choice in every round, and no run.
                Node::Repeat(repeat) if repeat.max.is_none_or(|most| most > 2) => {
                    large |= matches!(&repeat.node, Node::Symbol(set) if !set.chars.is_empty() && set.bytes.len() > 2);
                }
                // Look-around sees a whole character only if that is one symbol.
                Node::Scoped(_, inner) => {
                    inner.walk(&mut |node| large |= matches!(node, Node::Symbol(set) if !set.chars.is_empty()))
                }
                _ => {}
            });
        }
        let unicode = looks.iter().any(|look| look.is_unicode());
        if (large || unicode) && !raw && !split_chars {
            let (sets, labelled) = label(trees, |set| Node::Symbol(Rc::clone(set)));
            let alphabet = Alphabet::of_chars(&sets, &looks);
            if alphabet.classes.len() <= 256 {
                return (alphabet, labelled);
            }
        }
        let (sets, labelled) = label(trees, rewrite::as_bytes);
        (Alphabet::of_bytes(&sets, &looks, unicode), labelled)
    }

    /// The class that stands for the end of input.
    pub fn end(&self) -> ClassId {
        self.classes.len() - 1
    }

    /// The same classes for text that is read backward, where ahead and behind change places.
    #[must_use]
    pub fn mirrored(&self) -> Alphabet {
        let mirror = |class: &Class| Class { ahead: class.behind, behind: class.ahead, ..class.clone() };
        let (classes, labels) = (self.classes.iter().map(mirror).listed(), self.labels.clone());
        Alphabet { classes, labels, narrow: self.narrow.clone(), wide: self.wide.clone(), ..*self }
    }

    /// Whether symbols are characters rather than bytes.
    pub fn decodes(&self) -> bool {
        matches!(self.wide, Wide::Chars { .. })
    }

    /// For each class, its one member outside ASCII, if that is a character and there is no other.
    pub fn lone_chars(&self) -> Vec<Option<char>> {
        let mut members = vec![(0, None); self.classes.len()];
        if let Wide::Chars { ranges, .. } = &self.wide {
            for (&(from, class), until) in
                ranges.iter().zip(ranges.iter().skip(1).map(|range| range.0).chain([0x11_0000]))
            {
                members[usize::from(class)] = (members[usize::from(class)].0 + until - from, char::from_u32(from));
            }
        }
        members
            .into_iter()
            .zip(&self.classes)
            .map(|((count, member), class)| member.filter(|_| count == 1 && !class.invalid))
            .listed()
    }

    /// The bytes of those members of `classes` that their first byte tells from all other characters of valid UTF-8.
    pub fn whole_chars(&self, classes: &[ClassId]) -> ByteSet {
        let (mut own, mut others) = (ByteSet::range(0x80, 0xBF), ByteSet::EMPTY);
        for (number, class) in self.classes.iter().enumerate() {
            *(if classes.contains(&number) { &mut own } else { &mut others }) |= class.bytes | class.leads;
        }
        own & !others
    }

    /// The class of all the characters of two or three bytes that start with `lead`, if they have one.
    pub fn class_of_lead(&self, lead: u8) -> Option<ClassId> {
        let Wide::Chars { ranges, .. } = &self.wide else { return None };
        let (first, count) = match lead {
            0xC2..=0xDF => (u32::from(lead & 0x1F) << 6, 64),
            0xE1..=0xEF => (u32::from(lead & 0x0F) << 12, 4096),
            _ => return None,
        };
        let [before, inside] = [first + 1, first + count].map(|end| ranges.partition_point(|range| range.0 < end));
        (before == inside).then(|| ranges[before - 1].1.into())
    }

    /// The classes of a label.
    pub fn label(&self, label: Label) -> &[ClassId] {
        &self.labels[label.0 as usize]
    }

    /// Whether a label has a class.
    pub fn takes(&self, label: Label, class: ClassId) -> bool {
        self.label(label).binary_search(&class).is_ok()
    }

    /// Whether two labels share a class.
    pub fn overlap(&self, one: Label, other: Label) -> bool {
        self.label(one).iter().any(|&class| self.takes(other, class))
    }

    /// The members of some classes that are one byte.
    pub fn bytes_of(&self, classes: &[ClassId]) -> ByteSet {
        classes.iter().fold(ByteSet::EMPTY, |bytes, &class| bytes | self.classes[class].bytes)
    }

    fn of_bytes(sets: &[Rc<Set>], looks: &[Look], in_context: bool) -> Alphabet {
        let narrow = if in_context { 0x80 } else { 0x100 };
        let mut atoms: Vec<Class> = (0..narrow).map(|byte| Class::of_byte(byte as u8)).listed();
        for byte in narrow..0x100 {
            let leads = ByteSet::single(byte as u8);
            let atom = |(ahead, behind)| Class { bytes: ByteSet::EMPTY, leads, invalid: true, ahead, behind };
            atoms.extend(WIDE_KINDS.iter().flat_map(|&ahead| WIDE_KINDS.map(|behind| (ahead, behind))).map(atom));
        }
        let spread = |byte: usize| {
            if byte < narrow { byte..byte + 1 } else { narrow + (byte - narrow) * 9..narrow + (byte - narrow + 1) * 9 }
        };
        let members = sets.iter().map(|set| set.bytes.iter().flat_map(|byte| spread(byte.into())).listed()).listed();
        let (mut alphabet, wide) = Alphabet::partition(atoms, members, looks, narrow);
        if in_context {
            alphabet.wide = Wide::BytesInContext(wide);
        }
        alphabet
    }

    fn of_chars(sets: &[Rc<Set>], looks: &[Look]) -> Alphabet {
        let word: &[(u32, u32)] = if looks.iter().any(|look| look.is_unicode()) { &trie::perl().word } else { &[] };
        let mut cuts = vec![0x80, 0x11_0000];
        for &(low, high) in sets.iter().flat_map(|set| &set.chars).chain(word) {
            cuts.push(low);
            cuts.push(high + 1);
        }
        cuts.sort_unstable();
        cuts.dedup();
        let pieces = |ranges: &[(u32, u32)]| {
            let (mut found, mut piece) = (Vec::new(), 0);
            for &(low, high) in ranges {
                if cuts[piece] < low && cuts[piece + 1] < low {
                    piece += cuts[piece..].partition_point(|&cut| cut < low);
                }
                while cuts[piece] <= high {
                    if cuts[piece] >= low {
                        found.push(0x80 + piece);
                    }
                    piece += 1;
                }
            }
            found
        };
        let mut atoms: Vec<Class> = (0..0x80).map(Class::of_byte).listed();
        for piece in cuts.windows(2) {
            let leads = ByteSet::range(lead_byte(piece[0]), lead_byte(piece[1] - 1));
            atoms.push(Class { bytes: ByteSet::EMPTY, leads, invalid: false, ahead: Kind::Other, behind: Kind::Other });
        }
        for atom in pieces(word) {
            (atoms[atom].ahead, atoms[atom].behind) = (Kind::WideWord, Kind::WideWord);
        }
        let invalid = |behind| Class {
            bytes: ByteSet::EMPTY,
            leads: ByteSet::EMPTY,
            invalid: true,
            ahead: Kind::Invalid,
            behind,
        };
        atoms.extend(WIDE_KINDS.map(invalid));
        let members =
            sets.iter().map(|set| set.bytes.iter().map(usize::from).chain(pieces(&set.chars)).listed()).listed();
        let (mut alphabet, wide) = Alphabet::partition(atoms, members, looks, 0x80);
        let (valid, invalid) = wide.split_at(wide.len() - 3);
        let mut ranges: Ranges = cuts.iter().zip(valid).map(|(&cut, &class)| (cut, class as u8)).listed();
        ranges.dedup_by_key(|range| range.1);
        alphabet.wide = Wide::Chars { ranges, invalid: [invalid[0], invalid[1], invalid[2]] };
        alphabet
    }

    /// Merges the atoms that no label and no assertion tells apart. Also gives the classes of the atoms after `narrow`.
    fn partition(
        atoms: Vec<Class>,
        members: Vec<Vec<usize>>,
        looks: &[Look],
        narrow: usize,
    ) -> (Alphabet, Vec<ClassId>) {
        let alike = |kind: Kind| {
            let mut candidates = [Kind::Other, Kind::AsciiWord, kind].into_iter();
            candidates.find(|&other| looks.iter().all(|look| look.confuses(kind, other))).unwrap_or(kind)
        };
        let kinds = Kind::ALL.map(alike);
        let mut block: Vec<usize> = atoms
            .iter()
            .map(|atom| kinds[atom.ahead as usize] as usize * 7 + kinds[atom.behind as usize] as usize)
            .listed();
        // For each block, the label that last split it, and the new block that took its members.
        let mut splits = vec![(usize::MAX, 0); 49];
        for (label, atoms) in members.iter().enumerate() {
            for &atom in atoms {
                if splits[block[atom]].0 != label {
                    splits[block[atom]] = (label, splits.len());
                    splits.push((usize::MAX, 0));
                }
                block[atom] = splits[block[atom]].1;
            }
        }
        let (mut numbers, mut classes) = (vec![usize::MAX; splits.len()], Vec::<Class>::new());
        for (atom, block) in atoms.into_iter().zip(&mut block) {
            if numbers[*block] == usize::MAX {
                numbers[*block] = classes.len();
                classes.push(Class { ahead: kinds[atom.ahead as usize], behind: kinds[atom.behind as usize], ..atom });
            }
            *block = numbers[*block];
            let class = &mut classes[*block];
            (class.bytes, class.leads, class.invalid) =
                (class.bytes | atom.bytes, class.leads | atom.leads, class.invalid | atom.invalid);
        }
        let edge = kinds[Kind::Edge as usize];
        classes.push(Class { bytes: ByteSet::EMPTY, leads: ByteSet::EMPTY, invalid: false, ahead: edge, behind: edge });
        let classes_of = |atoms: &Vec<usize>| {
            let mut taken = vec![false; classes.len()];
            let mut list: Vec<ClassId> = atoms
                .iter()
                .map(|&atom| block[atom])
                .filter(|&class| !std::mem::replace(&mut taken[class], true))
                .listed();
            list.sort_unstable();
            list
        };
        let labels = members.iter().map(classes_of).listed();
        let wide = block.split_off(narrow);
        (Alphabet { classes, narrow: block, wide: Wide::Bytes, labels, kinds, has_own_kinds: false }, wide)
    }
}

impl Class {
    fn of_byte(byte: u8) -> Class {
        let kind = Kind::of_byte(byte);
        Class { bytes: ByteSet::single(byte), leads: ByteSet::EMPTY, invalid: false, ahead: kind, behind: kind }
    }

    /// Whether it has members that take more than the byte table to recognise, in text that is UTF-8 if `utf8`.
    pub fn is_wide(&self, utf8: bool) -> bool {
        !self.leads.is_empty() || self.invalid && !utf8
    }
}

/// The first byte of the UTF-8 encoding of a code point outside ASCII.
pub fn lead_byte(point: u32) -> u8 {
    match point {
        ..0x800 => 0xC0 | (point >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (point >> 12) as u8,
        _ => 0xF0 | (point >> 18) as u8,
    }
}

/// For each first byte of two, from `0xC2` on: that byte, and the second bytes of the members of `ranges`.
pub fn byte_pairs(ranges: &[(u32, u32)]) -> Vec<ByteSet> {
    let mut pairs = (0xC2..0xE0).map(ByteSet::single).listed();
    for &(low, high) in ranges {
        for point in low..0x800.min(high + 1) {
            pairs[usize::from(lead_byte(point) - 0xC2)] |= ByteSet::single(0x80 | (point & 0x3F) as u8);
        }
    }
    pairs
}

/// Spells each symbol with `spell`, and numbers the sets that result.
fn label(trees: &[&Tree], spell: impl Fn(&Rc<Set>) -> Tree) -> (Vec<Rc<Set>>, Vec<Node<Label>>) {
    let (mut sets, mut numbers, mut spelt) = (Vec::new(), HashMap::new(), Map::default());
    let mut number = |set: &Rc<Set>| {
        Node::Symbol(*numbers.entry(Rc::clone(set)).or_insert_with(|| {
            sets.push(Rc::clone(set));
            Label(sets.len() as u32 - 1)
        }))
    };
    let mut replace =
        |set: &Rc<Set>| spelt.or_insert_with(Rc::as_ptr(set), || spell(set).substitute(&mut number)).clone();
    let labelled = trees.iter().map(|tree| tree.substitute(&mut replace)).listed();
    (sets, labelled)
}
