//! A summary as bytes.
//!
//! All numbers are little-endian: the magic `RKS1`, the program's id (8 bytes), the head, a flag for the body, and a
//! checksum of all before it (8 bytes). A body is its tail, its images and the image of each source. A list follows
//! its length (4 bytes), and an image is a list of words, which is empty for a match.

use alloc::vec::Vec;
use core::fmt;

use super::{
    CONTEXT,
    summary::{Body, Image, SHORT, Summary, source_count},
};
use crate::{floor::tables::Floor, program::Program, words::members};

const MAGIC: &[u8] = b"RKS1";

/// Why bytes could not be read as a [`Summary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SummaryError {
    /// The bytes are no summary, or were cut short or changed.
    Damaged,
    /// The summary is of another pattern, or of this one compiled with other options or by another release.
    OtherPattern,
}

impl fmt::Display for SummaryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            SummaryError::Damaged => "the bytes are not a whole summary; send them again, or summarise the chunk again",
            SummaryError::OtherPattern => {
                "the summary is of another pattern or build; use one pattern, options and rekiln release on all workers"
            }
        })
    }
}

impl core::error::Error for SummaryError {}

/// FNV-1a, which notices any change to one byte.
#[inline]
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let hash = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, hash).to_le_bytes()
}

#[inline]
fn write_list<T>(out: &mut Vec<u8>, items: &[T], write: impl Fn(&mut Vec<u8>, &T)) {
    out.extend((items.len() as u32).to_le_bytes());
    items.iter().for_each(|item| write(out, item));
}

struct Reader<'b>(&'b [u8]);

impl Reader<'_> {
    #[inline]
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (taken, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*taken)
    }

    #[inline]
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..u32::from_le_bytes(self.take()?)).map(|_| item(self)).collect()
    }

    #[inline]
    fn bytes(&mut self) -> Option<Vec<u8>> {
        self.list(|reader| reader.take().map(u8::from_le_bytes))
    }

    #[inline]
    fn image(&mut self, floor: &Floor) -> Option<Image> {
        let words = self.list(|reader| reader.take().map(u64::from_le_bytes))?;
        let bits = floor.state_bits();
        let valid = match (floor.table(), &words[..]) {
            (_, []) => return Some(None),
            (Some(table), &[state]) => table.open_states().any(|open| open as u64 == state),
            (Some(_), _) => false,
            (None, _) => words.len() <= bits.div_ceil(64).max(1) && members(&words).all(|member| member < bits),
        };
        valid.then_some(Some(words))
    }

    #[inline]
    fn summary(&mut self, program: &Program) -> Option<Summary> {
        let (pattern, floor) = (program.pattern, program.scanning());
        let head = self.bytes()?;
        if self.take()? == [0] {
            return (head.len() <= SHORT || floor.exact.is_some()).then_some(Summary {
                pattern,
                floor: *floor,
                head,
                body: None,
            });
        }
        let (tail, images) = (self.bytes()?, self.list(|reader| reader.image(floor))?);
        let sources = self.list(|reader| reader.take().map(u32::from_le_bytes))?;
        let valid = floor.exact.is_none()
            && [&head, &tail].iter().all(|edge| (2 * CONTEXT..3 * CONTEXT).contains(&edge.len()))
            && sources.len() == source_count(floor)
            && sources.iter().all(|&image| (image as usize) < images.len());
        valid.then_some(Summary { pattern, floor: *floor, head, body: Some(Body { sources, images, tail }) })
    }
}

impl Summary {
    /// The summary as bytes that mean the same on every machine. `summary_from_bytes` on the same regex reads them.
    #[must_use]
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = [MAGIC, &self.floor.automaton.id.to_le_bytes()].concat();
        write_list(&mut out, &self.head, |out, &byte| out.push(byte));
        out.push(self.body.is_some().into());
        if let Some(body) = &self.body {
            write_list(&mut out, &body.tail, |out, &byte| out.push(byte));
            write_list(&mut out, &body.images, |out, image| {
                write_list(out, image.as_deref().unwrap_or_default(), |out, word| out.extend(word.to_le_bytes()));
            });
            write_list(&mut out, &body.sources, |out, source| out.extend(source.to_le_bytes()));
        }
        out.extend(checksum(&out));
        out
    }

    #[doc(hidden)]
    #[inline]
    pub fn decode(program: &Program, bytes: &[u8]) -> Result<Summary, SummaryError> {
        let whole = bytes.split_last_chunk().filter(|(content, sum)| checksum(content) == **sum);
        let mut reader =
            Reader(whole.and_then(|(content, _)| content.strip_prefix(MAGIC)).ok_or(SummaryError::Damaged)?);
        if u64::from_le_bytes(reader.take().ok_or(SummaryError::Damaged)?) != program.scanning().automaton.id {
            return Err(SummaryError::OtherPattern);
        }
        reader.summary(program).filter(|_| reader.0.is_empty()).ok_or(SummaryError::Damaged)
    }
}
