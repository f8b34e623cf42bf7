//! Lays the strands of many rules side by side in words.

use super::branches::Branch;
use crate::{
    analysis::alphabet::Label,
    automata::{
        strands::{self, BEHIND, Classes, Item, Strand},
        subject::Subject,
    },
    list::Listed,
    order,
    syntax::{bytes::ByteSet, node::Node},
};

/// The words in a vector.
const VECTOR: usize = 4;
/// More words than this are no faster than a DFA.
const MOST_WORDS: usize = 6 * VECTOR;
/// Strands are cut to the first of these numbers of symbols with which they all fit.
const LENGTHS: [usize; 3] = [63, 16, 8];
/// A strand that is not exact and likelier than this has its rule checked on most haystacks.
const LIKELY: f64 = 1e-3;

/// The contents of the runtime's `Strands`.
#[derive(Clone, Debug)]
pub struct Strands {
    /// Whether a set of states takes two vectors.
    pub double: bool,
    /// Two sets of states for each row.
    pub rows: Vec<u64>,
    /// What each last state reports.
    pub outputs: Vec<u16>,
}

/// The strands of some rules.
#[derive(Clone, Debug)]
pub struct Weave {
    /// Each is one pass over the haystack.
    pub passes: Vec<Strands>,
    /// The number of states.
    pub states: usize,
    /// The rules that will mostly have to be checked by their own programs as well.
    pub doubtful: Vec<usize>,
}

/// A strand, and what it reports.
#[derive(Clone)]
struct Thread {
    items: Strand,
    rule: usize,
    exact: bool,
}

impl Thread {
    fn states(&self) -> usize {
        1 + self.items.iter().filter(|item| matches!(item, Item::One(_))).count()
    }

    /// Its rarest `len` symbols in a row, and their chance.
    fn cut(&self, len: usize, subject: &Subject) -> (Thread, f64) {
        let mut symbols = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            if let Item::One(classes) = item {
                let members = classes.iter().filter_map(|class| subject.alphabet.classes.get(usize::from(class)));
                let bytes = members.fold(ByteSet::EMPTY, |bytes, class| bytes | class.bytes | class.leads);
                symbols.push((at, subject.frequencies.chance(bytes).max(0.01)));
            }
        }
        let mut best = (0..0, 1.0);
        for window in symbols.windows(len.min(symbols.len()).max(1)) {
            let chance = window.iter().fold(1.0, |chance, symbol| chance * symbol.1);
            if chance < best.1 || best.0.is_empty() {
                best = (window[0].0..window[window.len() - 1].0 + 1, chance);
            }
        }
        (Thread { items: self.items[best.0].to_vec(), exact: self.exact && symbols.len() <= len, ..*self }, best.1)
    }
}

impl Weave {
    /// The strands for these alternatives of a set of `count` rules, each with its tree over labels, unless they take too many words, or none.
    pub(super) fn new(branches: &[(&Branch, &Node<Label>)], count: usize, subject: &Subject) -> Option<Weave> {
        if subject.alphabet.classes.len() > BEHIND.into() {
            return None;
        }
        let (mut threads, mut least) = (Vec::new(), 0);
        for &(branch, node) in branches {
            let (strands, exact) = strands::strands(node, &subject.alphabet)?;
            for items in strands {
                let thread = Thread { items, rule: branch.rule, exact: exact && !branch.splits_chars };
                least += thread.states().min(LENGTHS[LENGTHS.len() - 1] + 1);
                threads.push(thread);
            }
            if least > 64 * MOST_WORDS {
                return None;
            }
        }
        LENGTHS.into_iter().filter(|_| !threads.is_empty()).find_map(|len| {
            let (mut cut, mut doubtful) = (Vec::new(), Vec::new());
            for thread in &threads {
                let (thread, chance) = thread.cut(len, subject);
                doubtful.extend((!thread.exact && chance > LIKELY).then_some(thread.rule));
                cut.push(thread);
            }
            let states = cut.iter().map(Thread::states).sum();
            // The last words have the shortest strands, which are the likeliest to end `is_match`.
            let passes = into_words(cut)?.rchunks(2 * VECTOR).map(|words| lay(words, count, subject)).listed();
            Some(Weave { passes, states, doubtful: order::distinct(doubtful) })
        })
    }

    /// The size of the tables.
    pub(crate) fn bytes(&self) -> usize {
        self.passes.iter().map(|pass| 8 * pass.rows.len() + 2 * pass.outputs.len()).sum()
    }
}

/// Puts each strand, longest first, in the first word that has room.
fn into_words(mut threads: Vec<Thread>) -> Option<Vec<Vec<Thread>>> {
    order::sort_by(&mut threads, &|one, other| other.states().cmp(&one.states()));
    let (mut words, mut used) = (vec![Vec::new(); MOST_WORDS], [0; MOST_WORDS]);
    for thread in threads {
        let states = thread.states();
        let word = used.iter().position(|used| used + states <= 64)?;
        used[word] += states;
        words[word].push(thread);
    }
    words.retain(|word| !word.is_empty());
    Some(words)
}

fn lay(threads: &[Vec<Thread>], count: usize, subject: &Subject) -> Strands {
    let (alphabet, words) = (&subject.alphabet, threads.len().next_multiple_of(VECTOR));
    let blank = vec![0u64; 2 * words];
    let (mut by_class, mut extremes, mut outputs) = (vec![blank.clone(); 256], blank.clone(), vec![0; 64 * words]);
    let mut mark = |classes: Classes, word: usize, state: usize| {
        classes.iter().for_each(|class| by_class[usize::from(class)][word] |= 1 << state);
    };
    for (word, threads) in threads.iter().enumerate() {
        let mut state = 0;
        for thread in threads {
            extremes[word] |= 1 << state;
            mark(Classes::ALL, words + word, state);
            for item in &thread.items {
                match *item {
                    Item::One(classes) => {
                        state += 1;
                        mark(classes, word, state);
                    }
                    Item::Any(classes) => mark(classes, words + word, state),
                    Item::Look(_) => {}
                }
            }
            mark(Classes::ALL, words + word, state);
            extremes[words + word] |= 1 << state;
            outputs[64 * word + state] = (thread.rule + if thread.exact { 0 } else { count }) as u16;
            state += 1;
        }
    }
    let mut rows = Vec::new();
    for byte in 0..256 {
        rows.extend_from_slice(alphabet.narrow.get(byte).map_or(&blank, |&class| &by_class[class]));
    }
    rows.extend(by_class[BEHIND.into()..].concat());
    rows.extend(&by_class[alphabet.end()]);
    rows.extend([vec![0; words], vec![u64::MAX; words], extremes].concat());
    if alphabet.narrow.len() < 256 {
        rows.extend(by_class[..alphabet.end()].concat());
    }
    Strands { double: words > VECTOR, rows, outputs }
}
