//! Each model's work, as rekiln and the regex crate do it.

use std::{hint::black_box, ops::Range};

use crate::model::{Model, Searcher, Text, score, sum_matches};

/// What a span adds to a result. It depends on the span's place as well as its length.
#[inline(always)]
fn place(span: Range<usize>) -> usize {
    span.start + span.end + 1
}

/// The number of ends that `$stream` reports. The last argument has a `_` for each parameter of its callback.
macro_rules! feed {
    ($stream:expr, $bytes:expr, $length:expr, |$($argument:pat_param),*|) => {{
        let (mut stream, mut ends) = ($stream, 0);
        for chunk in $bytes.chunks($length) {
            stream.feed(chunk, |$($argument),*| ends += 1);
        }
        stream.finish(|$($argument),*| ends += 1);
        ends
    }};
}

/// One body serves rekiln and the regex crate, with the arms in which they differ given by the caller.
macro_rules! searchers {
    (
        $module:ident $(:: $inner:ident)?, $view:ident, $with:expr,
        |$regex:ident, $whole:ident| { $($arms:tt)* } { $($set_arms:tt)* }
    ) => {
        impl Searcher for $module$(::$inner)?::Regex {
            #[inline(always)]
            fn run(&self, model: Model, text: &Text<'_>) -> usize {
                let ($regex, $whole, pieces) = (self, text.$view().whole, text.$view().pieces(model));
                match model {
                    Model::IsMatch | Model::Grep => pieces.iter().filter(|piece| self.is_match(piece)).count(),
                    Model::Count => self.find_iter($whole).count(),
                    Model::CountSpans => self.find_iter($whole).map(|found| found.len()).sum(),
                    Model::CountCaptures | Model::GrepCaptures => {
                        let (mut slots, mut total) = (self.capture_locations(), 0);
                        for piece in pieces {
                            total += sum_matches(|from| {
                                let end = self.captures_read_at(&mut slots, piece, from)?.end();
                                Some((end, score((0..slots.len()).map(|group| slots.get(group)))))
                            });
                        }
                        total
                    }
                    Model::Captures => {
                        let found = pieces.iter().filter_map(|piece| self.captures(piece));
                        found.map(|groups| groups.iter().flatten().map(|it| place(it.range())).sum::<usize>()).sum()
                    }
                    Model::ReplaceAll => {
                        pieces.iter().map(|piece| black_box(self.replace_all(piece, $with)).len()).sum()
                    }
                    Model::FindIter => self.find_iter($whole).map(|found| place(found.range())).sum(),
                    $($arms)*
                    _ => unreachable!("{model:?} is never given to this type"),
                }
            }
        }

        impl Searcher for $module$(::$inner)?::RegexSet {
            #[inline(always)]
            fn run(&self, model: Model, text: &Text<'_>) -> usize {
                let ($regex, $whole, pieces) = (self, text.$view().whole, text.$view().pieces(model).iter());
                match model {
                    Model::SetLines => {
                        pieces.map(|piece| $regex.matches(piece).iter().map(|index| index + 1).sum::<usize>()).sum()
                    }
                    Model::SetGrep => pieces.filter(|piece| self.is_match(piece)).count(),
                    Model::SetRests => {
                        let starts = pieces.map(|line| line.as_ptr().addr() - $whole.as_ptr().addr());
                        starts.filter(|&start| self.is_match(&$whole[start..])).count()
                    }
                    $($set_arms)*
                    _ => unreachable!("{model:?} is never given to this type"),
                }
            }
        }
    };
}

macro_rules! both_crates {
    ($view:ident, $with:expr $(, $inner:ident)?) => {
        searchers!(regex$(::$inner)?, $view, $with, |regex, whole| {
            Model::ParIsMatch => regex.is_match(whole).into(),
        } {});
        searchers!(rekiln$(::$inner)?, $view, $with, |regex, whole| {
            Model::ParIsMatch => regex.par_is_match(whole).into(),
            Model::CountEnds => regex.match_ends(whole).count(),
            Model::ParCountEnds => regex.par_count_ends(whole),
            Model::FindAll => {
                black_box(regex.find_iter(whole).collect::<Vec<_>>()).iter().map(|found| found.end()).sum()
            }
            Model::ParFindAll => regex.par_find_all(whole).iter().map(|found| found.end()).sum(),
            Model::Feed(length) => feed!(regex.stream(), AsRef::<[u8]>::as_ref(whole), length, |_|),
        } {
            Model::SetFindIter => regex.find_iter(whole).map(|(_, found)| place(found.range())).sum(),
            Model::SetFeed(length) => feed!(regex.stream(), AsRef::<[u8]>::as_ref(whole), length, |_, _|),
        });
    };
}

both_crates!(as_str, "<>");
both_crates!(as_bytes, b"<>", bytes);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn models_give_their_documented_sums() {
        let (regex, text) = (regex::Regex::new("(a)(b)?").unwrap(), Text::new(b"ab a\r\nc\na"));
        let models = [Model::IsMatch, Model::Count, Model::CountSpans, Model::Grep, Model::GrepCaptures];
        assert_eq!(models.map(|model| regex.run(model, &text)), [1, 3, 4, 2, 15]);
        assert_eq!(regex::bytes::RegexSet::new(["a$", "^c$"]).unwrap().run(Model::SetLines, &text), 4);
        let models = [Model::Captures, Model::ReplaceAll, Model::FindIter];
        assert_eq!(models.map(|model| regex.run(model, &text)), [13, 8, 29]);
        let set = regex::RegexSet::new([r"^c\n", "^ab", "b"]).unwrap();
        assert_eq!([Model::SetGrep, Model::SetRests].map(|model| set.run(model, &text)), [1, 2]);
    }
}
