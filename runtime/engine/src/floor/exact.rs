//! The floor of a pattern whose look-around or atomic groups no DFA can hold.

use super::{
    cursor::{Cursor, horizon},
    tables::Floor,
};
use crate::{
    machine::around::Exact,
    span::{Span, UNSET},
};

impl Floor {
    /// As [`Floor::next`].
    #[inline(never)]
    pub(super) fn next_exactly(&self, exact: &dyn Exact, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let stretch = if cursor.is_on_floor() { cursor.place.account.floor_until } else { UNSET };
        let (mut stop, mut count) = (stretch.min(cursor.place.limit), 0);
        while count < out.len() && cursor.place.at < stop {
            let Some(found) = exact.find(self.text(h), cursor.place.at..stop, &mut cursor.memo) else {
                cursor.place.at = stop;
                break;
            };
            (out[count], cursor.patterns[count]) = ((found.start, found.end), found.pattern as u16);
            count += usize::from(cursor.place.pass(out[count]));
            stop = stop.min(horizon(out[0].1));
        }
        count
    }
}
