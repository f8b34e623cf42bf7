//! Finds the rows that may match, by running a pattern's filter over a column's buffer instead of over each value.
//!
//! Every match of `timeout after \d+` contains `timeout`. A row in which no such *hit* starts cannot match, so only the
//! others are searched, each on its own. A hit that runs on into the next row thus costs a search, but is never a match.
//!
//! That loses where most rows have a hit, or where views are scattered over their buffers. So the time saved is set
//! against the time spent, and while the balance is negative, rows are searched one by one.

use std::ops::Range;

use super::layout::Column;

/// The filter reads no further than this past the start of a value, unless the value is longer. It bounds what is wasted on
/// bytes that no view points to.
const WINDOW: usize = 16 * 1024;
/// Costs are counted in the time that the filter takes for a byte. This is that of one call of it.
const CALL: isize = 256;
/// What a search of a row without a hit costs, at the least.
const ROW: isize = 96;
/// The most that earlier savings can make up for.
const CREDIT: isize = 8 * CALL;
/// The fewest and the most rows that are searched one by one before the filter is tried again.
const STRETCH: (usize, usize) = (16, 1024);

/// Calls `visit` in order for each row that is not null and may match. `next_hit` gives the filter's first hit in a
/// buffer from an offset on, or the length of the buffer; or that offset, if the pattern has no filter.
#[inline]
pub(crate) fn for_each_candidate<'a, C: Column>(
    column: &'a C,
    next_hit: impl Fn(&[u8], usize) -> usize,
    mut visit: impl FnMut(usize, &'a C::Text),
) {
    let nulls = column.nulls().filter(|nulls| nulls.null_count() > 0);
    let mut skipper = Skipper { balance: CREDIT, stretch: STRETCH.0, clear: 0..0, buffer: 0, is_hit: false };
    let mut row = 0;
    while row < column.len() {
        let rows = skipper.next_rows(column, row, &next_hit);
        row = rows.end;
        for row in rows {
            // A column is seldom in the cache. A count that followed the row's length would be mispredicted.
            if let Some((buffer, bytes)) = column.home(row) {
                (0..4).for_each(|line| rekiln::__v2::fetch_ahead(buffer, bytes.start + 64 * line));
            }
            if nulls.is_none_or(|nulls| nulls.is_valid(row)) {
                visit(row, column.text(row));
            }
        }
    }
}

struct Skipper {
    /// What the filter has saved, less what it has cost.
    balance: isize,
    stretch: usize,
    /// The bytes in which the filter last found nothing, and the address of their buffer.
    clear: Range<usize>,
    buffer: usize,
    /// Whether it stopped at a hit.
    is_hit: bool,
}

impl Skipper {
    /// The next rows from `row` on that have to be searched.
    #[inline]
    fn next_rows<C: Column>(
        &mut self,
        column: &C,
        mut row: usize,
        next_hit: impl Fn(&[u8], usize) -> usize,
    ) -> Range<usize> {
        while row < column.len() {
            if self.balance < 0 {
                let rows = row..column.len().min(row + self.stretch);
                (self.balance, self.stretch) = (CALL, (4 * self.stretch).min(STRETCH.1));
                return rows;
            }
            // An empty value may match with no hit.
            let Some((buffer, bytes)) = column.home(row).filter(|home| !home.1.is_empty()) else { return row..row + 1 };
            let is_known = self.buffer == buffer.as_ptr().addr()
                && self.clear.start <= bytes.start
                && if self.is_hit { bytes.start <= self.clear.end } else { bytes.end <= self.clear.end };
            if !is_known {
                let window = &buffer[..buffer.len().min(bytes.end.max(bytes.start + WINDOW))];
                self.clear = bytes.start..next_hit(window, bytes.start).min(window.len());
                (self.buffer, self.is_hit) = (buffer.as_ptr().addr(), self.clear.end < window.len());
                self.balance -= CALL + self.clear.len() as isize;
            }
            if bytes.end > self.clear.end {
                return row..row + 1;
            }
            // A hit that is cut off by the end of the window belongs to a row that is cut off too.
            let next = column.first_outside(row, self.clear.clone());
            self.balance = CREDIT.min(self.balance + (next - row) as isize * (ROW + bytes.len() as isize));
            self.stretch = if self.balance == CREDIT { STRETCH.0 } else { self.stretch };
            row = next;
        }
        row..row
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use datafusion::arrow::{
        array::{AsArray, StringArray, StringViewArray, UInt32Array},
        compute::take,
    };

    use super::*;

    /// The rows that are visited for the filter of `!`, and the number of bytes that it reads.
    fn visited(column: &impl Column) -> (Vec<usize>, usize) {
        let (mut rows, read) = (Vec::new(), Cell::new(0));
        let next_hit = |buffer: &[u8], from: usize| {
            let clear = buffer[from..].iter().take_while(|&&byte| byte != b'!').count();
            read.set(read.get() + clear);
            from + clear
        };
        for_each_candidate(column, next_hit, |row, _| rows.push(row));
        (rows, read.get())
    }

    fn lines(hit_every: usize) -> impl Iterator<Item = String> {
        (0..10_000).map(move |row| format!("line {row:05} of the log{}", if row % hit_every == 7 { '!' } else { '.' }))
    }

    #[test]
    fn only_the_rows_with_a_hit_are_visited() {
        let expected: Vec<usize> = (7..10_000).step_by(1000).collect();
        assert_eq!(visited(&StringArray::from_iter_values(lines(1000))).0, expected);
        assert_eq!(visited(&StringViewArray::from_iter_values(lines(1000))).0, expected);
    }

    #[test]
    fn the_filter_reads_only_the_slice() {
        let (rows, read) = visited(&StringArray::from_iter_values(lines(1000)).slice(2000, 10));
        assert_eq!((rows, read), (vec![7], 10 * 22 - 1));
    }

    #[test]
    fn the_filter_rests_where_it_hits_every_row() {
        let (rows, read) = visited(&StringArray::from_iter_values((0..10_000).map(|_| "a line with a hit!")));
        assert_eq!(rows.len(), 10_000);
        assert!(read < 18 * 100, "{read}");
    }

    #[test]
    fn scattered_views_do_not_make_it_reread_their_buffers() {
        let backward = UInt32Array::from_iter_values((0..10_000).rev());
        let column = take(&StringViewArray::from_iter_values(lines(5000)), &backward, None).unwrap();
        let (rows, read) = visited(column.as_string_view());
        assert!(rows.contains(&9992) && rows.contains(&4992));
        assert!(read < 2 * 22 * 10_000, "{read}");
    }
}
