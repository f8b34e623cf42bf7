//! Compares every search method of a regex or a set with the right answer, on one haystack.

use std::{fmt::Debug, sync::LazyLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rekiln::Summary;
use rekiln_engine::testing;

use crate::{
    oracle::Oracle,
    rng::Rng,
    subject::{Search, SetSearch, SetSubject, Subject},
    texts::cut,
};

/// How an answer was wrong.
pub type Outcome = Result<(), String>;
/// Which of several regexes was wrong, and how.
pub type Blame = Result<(), (usize, String)>;

/// The `par_` methods share out no haystack that is much shorter, unless they are made to.
const PARALLEL: usize = 100_000;

static POOLS: LazyLock<[ThreadPool; 4]> =
    LazyLock::new(|| [1, 2, 3, 8].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap()));

/// Shows where two answers part.
pub(crate) fn same<T: PartialEq + Debug>(what: impl FnOnce() -> String, got: &T, wanted: &T) -> Outcome {
    if got == wanted {
        return Ok(());
    }
    let [got, wanted] = [got, wanted].map(|answer| format!("{answer:?}"));
    let from = got.bytes().zip(wanted.bytes()).take_while(|(a, b)| a == b).count().saturating_sub(50);
    let [got, wanted] = [&got, &wanted].map(|answer| &answer[from..answer.len().min(from + 150)]);
    Err(format!("{}\n     got {got}\n  wanted {wanted}", what()))
}

/// Offsets at which to start: all of a short haystack, or some of a long one.
fn starts(h: &[u8], rng: &mut Rng) -> Vec<usize> {
    match h.len() {
        len @ ..=8 => (0..=len).collect(),
        len @ ..PARALLEL => vec![0, 1, rng.upto(len), len - rng.skewed(len), len],
        len => vec![0, rng.upto(len)],
    }
}

/// The largest chunk of each of several cuttings.
fn chunk_sizes(h: &[u8]) -> Vec<usize> {
    [1, 7, 60, 2000, 70_000]
        .into_iter()
        .filter(|&most| most * 150 >= h.len() && most / 20 <= h.len())
        .chain([h.len()])
        .collect()
}

/// Joins summaries in a random grouping, and sends some through bytes.
fn join(regex: &dyn Subject, chunks: &[&[u8]], rng: &mut Rng) -> Result<Summary, String> {
    let summary = if let [chunk] = chunks {
        regex.summarize(chunk)
    } else {
        let middle = [1, chunks.len() - 1, 1 + rng.upto(chunks.len() - 2)][rng.upto(2)];
        join(regex, &chunks[..middle], rng)?.then(&join(regex, &chunks[middle..], rng)?)
    };
    if !rng.one_in(4) {
        return Ok(summary);
    }
    let bytes = summary.to_bytes();
    let read = regex.summary_from_bytes(&bytes).map_err(|error| format!("its own summary is refused: {error}"))?;
    same(|| "a summary read back".to_owned(), &read.to_bytes(), &bytes).map(|()| read)
}

/// Checks streams and summaries under several cuttings. `h` may be any bytes.
pub fn chunked(regex: &dyn Subject, h: &[u8], ends: &Vec<usize>, rng: &mut Rng) -> Outcome {
    // A summary costs as much as its automaton has states, so a large one gets few chunks.
    let affordable =
        if h.len() < 25 { 100 } else { (10_000 / regex.summarize(&h[..25]).to_bytes().len()).clamp(3, 100) };
    for most in chunk_sizes(h) {
        let chunks = cut(h, most, rng);
        let lengths = || format!("{:?}", Vec::from_iter(chunks.iter().take(40).map(|chunk| chunk.len())));
        same(|| format!("stream cut as {}", lengths()), &streamed(regex, &chunks), ends)?;
        if chunks.len() <= affordable {
            let matched = join(regex, &chunks, rng)?.is_match();
            same(|| format!("summaries cut as {}", lengths()), &matched, &!ends.is_empty())?;
        }
    }
    Ok(())
}

/// The ends that a stream reports.
pub fn streamed(regex: &dyn Subject, chunks: &[&[u8]]) -> Vec<usize> {
    let (mut stream, mut ends) = (regex.stream(), Vec::new());
    chunks.iter().for_each(|chunk| stream.feed(chunk, |end| ends.push(end as usize)));
    stream.finish(|end| ends.push(end as usize));
    ends
}

/// The right answers for one pattern.
pub struct Reference {
    regex: Box<dyn Search>,
    oracle: Oracle,
}

impl Reference {
    /// Fails if the regex crate refuses the pattern.
    pub fn new(pattern: &str, bytes: bool) -> Result<Reference, regex::Error> {
        let regex: Box<dyn Search> =
            if bytes { Box::new(regex::bytes::Regex::new(pattern)?) } else { Box::new(regex::Regex::new(pattern)?) };
        Ok(Reference { regex, oracle: Oracle::new(&[pattern], bytes) })
    }

    /// Compares one method with the regex crate's, and where they differ, with the PikeVM's.
    fn agree<T: PartialEq + Debug>(
        &self,
        regexes: &[&dyn Subject],
        what: &str,
        ask: impl Fn(&dyn Search) -> T,
    ) -> Blame {
        let wanted = ask(&*self.regex);
        each(regexes, |regex| match ask(regex.as_search()) {
            got if got == wanted => Ok(()),
            got => same(|| what.to_owned(), &got, &ask(&self.oracle)),
        })
    }

    fn ends(&self, h: &[u8], at: usize) -> Vec<usize> {
        self.oracle.ends(h, at).into_iter().map(|(end, _)| end).collect()
    }

    /// Checks every method of `regexes`, which are builds of this pattern.
    pub fn check(&self, regexes: &[&dyn Subject], h: &[u8], rng: &mut Rng) -> Blame {
        self.check_whole(regexes, h, rng)?;
        self.agree(regexes, "captures_iter", |regex| regex.captures_all(h))?;
        // The regex crate may panic here.
        let past = |regex: &dyn Subject, at| {
            (regex.is_match_at(h, at), regex.find_at(h, at), regex.captures_at(h, at), regex.shortest_at(h, at))
        };
        each(regexes, |regex| {
            same(|| "past the end".to_owned(), &past(regex, h.len() + 1), &(false, None, None, None))
        })?;
        for at in starts(h, rng) {
            self.agree(regexes, &format!("is_match_at({at})"), |regex| regex.is_match_at(h, at))?;
            self.agree(regexes, &format!("find_at({at})"), |regex| regex.find_at(h, at))?;
            self.agree(regexes, &format!("captures_at({at})"), |regex| regex.captures_at(h, at))?;
            if rng.one_in(3) {
                self.agree(regexes, &format!("captures_read_at({at})"), |regex| regex.read_at(h, at))?;
            }
            let first = self.ends(h, at).first().copied();
            each(regexes, |regex| same(|| format!("shortest_match_at({at})"), &regex.shortest_at(h, at), &first))?;
        }
        Ok(())
    }

    /// Checks the methods that pass over the whole haystack, captures aside.
    pub fn check_whole(&self, regexes: &[&dyn Subject], h: &[u8], rng: &mut Rng) -> Blame {
        self.agree(regexes, "find_iter", |regex| regex.find_all(h))?;
        let ends = self.ends(h, 0);
        let wanted = (!ends.is_empty(), ends.len(), regexes[0].find_all(h));
        each(regexes, |regex| {
            same(|| "is_match".to_owned(), &regex.is_match_at(h, 0), &wanted.0)?;
            same(|| "match_ends".to_owned(), &regex.ends(h), &ends)?;
            chunked(regex, h, &ends, rng)?;
            let chunk = 16 + rng.upto(h.len() / 4).max(h.len() / 40);
            same(|| format!("par_ in chunks of {chunk}"), &testing::in_chunks(chunk, || regex.parallel(h)).0, &wanted)?;
            if h.len() < PARALLEL {
                return same(|| "par_".to_owned(), &regex.parallel(h), &wanted);
            }
            POOLS.iter().try_for_each(|pool| {
                let what = || format!("par_ on {} threads", pool.current_num_threads());
                same(what, &pool.install(|| regex.parallel(h)), &wanted)
            })
        })
    }
}

fn each(regexes: &[&dyn Subject], mut check: impl FnMut(&dyn Subject) -> Outcome) -> Blame {
    regexes.iter().enumerate().try_for_each(|(index, &regex)| check(regex).map_err(|error| (index, error)))
}

/// The right answers for a set.
pub struct SetReference {
    set: Box<dyn SetSearch>,
    oracle: Oracle,
    members: Vec<Reference>,
}

impl SetReference {
    /// Fails if the regex crate refuses the patterns.
    pub fn new(patterns: &[&str], bytes: bool) -> Result<SetReference, regex::Error> {
        let set: Box<dyn SetSearch> = if bytes {
            Box::new(regex::bytes::RegexSet::new(patterns)?)
        } else {
            Box::new(regex::RegexSet::new(patterns)?)
        };
        let members = patterns.iter().map(|pattern| Reference::new(pattern, bytes)).collect::<Result<_, _>>()?;
        Ok(SetReference { set, oracle: Oracle::new(patterns, bytes), members })
    }

    /// Checks `set`, and one of its members.
    pub fn check(&self, set: &dyn SetSubject, h: &[u8], rng: &mut Rng) -> Outcome {
        same(|| "past the end".to_owned(), &set.which_at(h, h.len() + 1), &(false, Vec::new()))?;
        for at in starts(h, rng) {
            let got = set.which_at(h, at);
            if got != self.set.which_at(h, at) {
                let matches = |&index: &usize| self.members[index].oracle.is_match_at(h, at);
                let which: Vec<usize> = (0..self.members.len()).filter(matches).collect();
                same(|| format!("is_match_at and matches_at({at})"), &got, &(!which.is_empty(), which))?;
            }
        }
        // The PikeVM is slow, and quadratic on some patterns.
        if h.len() < 4000 {
            same(|| "find_iter".to_owned(), &set.find_all(h), &self.oracle.tokens(h))?;
        }
        let ends = self.oracle.ends(h, 0);
        for most in chunk_sizes(h) {
            let (mut stream, mut got) = (set.stream(), Vec::new());
            cut(h, most, rng).iter().for_each(|chunk| stream.feed(chunk, |index, end| got.push((end as usize, index))));
            stream.finish(|index, end| got.push((end as usize, index)));
            same(|| format!("stream in chunks of up to {most}"), &got, &ends)?;
        }
        let index = rng.upto(self.members.len());
        match (self.members.get(index), set.get(index)) {
            (Some(reference), Some(member)) => {
                reference.check(&[member], h, rng).map_err(|(_, error)| format!("get({index}): {error}"))
            }
            (wanted, got) => same(|| format!("get({index})"), &got.is_some(), &wanted.is_some()),
        }
    }
}

/// Runs `check`, with a panic as one more way to be wrong. On a fault, reports a haystack from which no large part
/// can be taken without the fault going away.
pub fn shrinking(h: &[u8], bytes: bool, check: impl Fn(&[u8], &mut Rng) -> Outcome) -> Outcome {
    let run = |h: &[u8], seed| {
        let caught = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(h, &mut Rng(seed))));
        caught.unwrap_or_else(|panic| Err(format!("panic: {:?}", panic.downcast_ref::<String>())))
    };
    let Err(mut error) = run(h, h.len() as u64) else { return Ok(()) };
    let (seed, mut h, began) = (h.len() as u64, h.to_vec(), std::time::Instant::now());
    let mut size = h.len().next_power_of_two();
    while size > 0 {
        let mut at = 0;
        while at < h.len() && began.elapsed().as_secs() < 2 {
            let less = [&h[..at], &h[h.len().min(at + size)..]].concat();
            match (bytes || std::str::from_utf8(&less).is_ok()).then(|| run(&less, seed)) {
                Some(Err(still)) => (h, error) = (less, still),
                _ => at += size,
            }
        }
        size = if size <= 4 { size - 1 } else { size / 2 };
    }
    Err(format!("{error}\n  on {} bytes: b\"{}\"", h.len(), h[..h.len().min(300)].escape_ascii()))
}

/// Gives the bytes of a summary the checksum of what they now hold.
pub fn reseal(bytes: &mut [u8]) {
    let (content, checksum) = bytes.split_last_chunk_mut().unwrap();
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3);
    *checksum = content.iter().fold(0xCBF2_9CE4_8422_2325, step).to_le_bytes();
}
