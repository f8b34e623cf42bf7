//! Sorts lists of any type with one copy of the standard sort.
//!
//! The compiler is built unoptimised in every user's clean build, where a copy of that sort for each type and comparison,
//! and a `BTreeSet` for each list that only needs to be distinct, would take a tenth of its time. Lists of numbers, which hot
//! loops sort, use the standard sort directly.

use std::cmp::Ordering;

/// The numbers below `len` in the order that `compare` gives them. Equal ones stay in theirs.
fn ranking(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut ranking: Vec<usize> = (0..len).collect();
    ranking.sort_by(|&one, &other| compare(one, other));
    ranking
}

/// As the method of slices. Equal items keep their order.
pub(crate) fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let mut sources = ranking(items.len(), &|one, other| compare(&items[one], &items[other]));
    // Each cycle of the permutation is followed once.
    for first in 0..items.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// The different `items`, ascending.
pub(crate) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort_by(&mut items, &T::cmp);
    items.dedup();
    items
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_sorts_as_the_standard_sort_does() {
        for len in 0..40_usize {
            let mut ours: Vec<(usize, usize)> = (0..len).map(|index| ((index * index * 7 + len) % 11, index)).collect();
            let mut standard = ours.clone();
            super::sort_by(&mut ours, &|one, other| one.0.cmp(&other.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
        assert_eq!(super::distinct(vec![3, 1, 3, 2, 1]), [1, 2, 3]);
    }
}
