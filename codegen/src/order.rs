//! Keeps things in order with little code for each type: one copy of the standard sort, and a map that is a sorted list.
//!
//! The compiler is built unoptimised in every user's clean build, where a copy of that sort for each type and comparison,
//! and of the standard B-tree for each map, would take a fifth of its time. Lists of numbers, which hot loops sort, use the
//! standard sort directly.

use std::{cmp::Ordering, ops::Deref};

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

/// A map whose entries are listed by key. A new key moves the larger ones, so it suits few keys, or keys that mostly rise.
#[derive(Clone, Debug)]
pub struct Map<K, V>(Vec<(K, V)>);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map(Vec::new())
    }
}

impl<K, V> Deref for Map<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

impl<K: Ord, V> Map<K, V> {
    /// The value of `key`.
    pub fn value(&self, key: &K) -> Option<&V> {
        let (index, is_there) = self.place(key);
        if is_there { Some(&self.0[index].1) } else { None }
    }

    /// The value of `key`, which `make` gives if there is none yet.
    pub(crate) fn or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let (index, is_there) = self.place(&key);
        if !is_there {
            self.0.insert(index, (key, make()));
        }
        &mut self.0[index].1
    }

    pub(crate) fn or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.or_insert_with(key, V::default)
    }

    pub(crate) fn into_entries(self) -> Vec<(K, V)> {
        self.0
    }

    /// Where `key` is or belongs, and whether it is there.
    fn place(&self, key: &K) -> (usize, bool) {
        let entries: &[(K, V)] = &self.0;
        let (mut low, mut high) = (0, entries.len());
        while low < high {
            let middle = (low + high) / 2;
            match entries[middle].0.cmp(key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return (middle, true),
                Ordering::Greater => high = middle,
            }
        }
        (low, false)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_map_holds_what_the_standard_one_does() {
        let (mut ours, mut standard) = (super::Map::<usize, Vec<usize>>::default(), std::collections::BTreeMap::new());
        for index in 0..200 {
            let key = index * index * 7 % 61;
            assert_eq!(ours.value(&key), standard.get(&key));
            ours.or_default(key).push(index);
            standard.entry(key).or_insert_with(Vec::new).push(index);
        }
        assert_eq!(ours.into_entries(), Vec::from_iter(standard));
    }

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
