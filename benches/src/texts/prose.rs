//! Sentences of real short words and made-up long ones, whose frequencies follow Zipf's law.

use std::collections::HashSet;

use fastrand::Rng;

use super::pick;

pub(crate) const PREFIXES: &str = "in il im infra ab ad ante anti be bi circum con counter de dis en ex fore inter \
    macro micro mis non out over peri post pre re sub trans under";
pub(crate) const SUFFIXES: &str = "able ible al age ance ant ary ate dom ed ee ence ent er ery ess ful hood ian ic \
    ify ing ion ish ism ist ity ive less ly ment ness ous ship ise";
pub(crate) const GIVEN_NAMES: &str = "Jackson Aiden Oliver Maria Henry Clara Peter Agnes Walter Jack";
pub(crate) const SURNAMES: &str = "Smith Johnson Baker Carter Fisher Mason Potter Weaver Rodriguez Wilson";

const ENGLISH: &str = "the of and to a in that it was I he is for with as you his on be at had not by but have this \
    from she they or which we an were her all there one been so if would their when no what will out up who said \
    more into them could time some then very now little than only upon about over know before after through should";
const RUSSIAN: &str = "и в не на я что он с как а то это все она так его но да ты к у же вы за бы по только мне было \
    вот от меня ещё нет о из ему теперь когда даже если уже или быть";
const VOCABULARY: usize = 12_000;

/// Words, the most frequent first.
pub(super) struct Language {
    words: Vec<String>,
    english: bool,
}

fn english_word(rng: &mut Rng) -> String {
    let mut word = String::from(if rng.u8(..6) == 0 { pick(rng, PREFIXES) } else { "" });
    for _ in 0..1 + rng.u8(..5) / 3 {
        word += pick(rng, "b c d f g h h j k l l m m n p qu r r s s t t v w y br ch cl gr pl sh st th tr wh");
        word += pick(rng, "a a a e e e e i i i o o u ea ou ai oo");
    }
    word += pick(rng, "t t n n r r s d l m ck nd ng nt st ll rt ve se x ze");
    word + if rng.u8(..5) < 2 { pick(rng, SUFFIXES) } else { "" }
}

fn cyrillic_word(rng: &mut Rng) -> String {
    let syllable = |rng: &mut Rng| {
        let onset = pick(rng, "б в в г д ж з к л л м н н п р р с с т т х ч ш ст пр тр");
        onset.to_owned() + pick(rng, "а а е е и и о о о у ы я")
    };
    let stem: String = (0..rng.u8(1..5)).map(|_| syllable(rng)).collect();
    stem + pick(rng, "л ла ть й м ми ет го х ние")
}

fn capital(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Language {
    fn new(common: &str, invent: fn(&mut Rng) -> String, english: bool) -> Language {
        let (mut rng, mut seen) = (Rng::with_seed(1), HashSet::new());
        let words = common.split_whitespace().map(String::from).chain(std::iter::repeat_with(|| invent(&mut rng)));
        Language { words: words.filter(|word| seen.insert(word.clone())).take(VOCABULARY).collect(), english }
    }

    pub(super) fn english() -> Language {
        Language::new(ENGLISH, english_word, true)
    }

    pub(super) fn cyrillic() -> Language {
        Language::new(RUSSIAN, cyrillic_word, false)
    }

    /// Each doubling of the rank is equally likely.
    pub(super) fn word(&self, rng: &mut Rng) -> &str {
        let least = 1 << rng.u32(..=VOCABULARY.ilog2());
        &self.words[(rng.u32(least..2 * least) as usize - 1) % VOCABULARY]
    }

    pub(super) fn sentence(&self, rng: &mut Rng) -> String {
        let mut sentence = capital(self.word(rng));
        for _ in 0..rng.u8(3..20) {
            sentence += if rng.u8(..12) == 0 { ", " } else { " " };
            sentence += &match rng.u32(..2000) {
                0..6 if self.english => format!("{} {}", pick(rng, GIVEN_NAMES), pick(rng, SURNAMES)),
                6 if self.english => super::records::email(rng, self),
                7..12 => self.word(rng).to_uppercase(),
                12..22 => rng.u32(..2000).to_string(),
                22..28 => format!("\"{} {}\"", self.word(rng), self.word(rng)),
                28..80 => capital(self.word(rng)),
                _ => self.word(rng).to_owned(),
            };
        }
        sentence + pick(rng, ". . . . . ? !")
    }
}

/// Different words of five letters or more from the English-like text. A longer list begins with a shorter one.
pub(crate) fn english_words(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(2);
    let words = Language::english().words.into_iter().filter(|word| word.len() >= 5);
    let mut words: Vec<(u64, String)> = words.map(|word| (rng.u64(..), word)).collect();
    words.sort();
    words.into_iter().take(count).map(|(_, word)| word).collect()
}
