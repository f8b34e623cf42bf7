//! A map, a sort, a `collect` and an `extend` that are cheap to compile.
//!
//! Every user builds this crate, unoptimised. Each use of `BTreeMap` or `sort` with new types costs thousands of lines
//! of LLVM IR, which would be a quarter of the whole. The maps here hold few entries, so a vector serves.

use std::cmp::Ordering;

/// A map whose entries are kept in order of their keys.
#[derive(Clone, Debug)]
pub struct Map<K, V>(Vec<(K, V)>);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map(Vec::new())
    }
}

impl<K: Ord, V> Map<K, V> {
    fn search(&self, key: &K) -> Result<usize, usize> {
        search(self.0.len(), &|index| self.0[index].0.cmp(key))
    }

    /// The value of `key`.
    pub fn get(&self, key: &K) -> Option<&V> {
        match self.search(key) {
            Ok(index) => Some(&self.0[index].1),
            Err(_) => None,
        }
    }

    /// The value of `key`, which `make` gives if it has none yet.
    pub fn get_or(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let (Ok(index) | Err(index)) = self.search(&key);
        if index == self.0.len() || self.0[index].0 != key {
            self.0.insert(index, (key, make()));
        }
        &mut self.0[index].1
    }

    /// The value of `key`, which starts as the default.
    pub fn at(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or(key, V::default)
    }

    /// The keys, in order of their values.
    pub fn into_numbered(mut self) -> Vec<K>
    where
        V: Ord,
    {
        sort_by(&mut self.0, |one, other| one.1.cmp(&other.1));
        self.0.into_iter().map(|entry| entry.0).collect()
    }

    /// The entries.
    pub fn into_entries(self) -> Vec<(K, V)> {
        self.0
    }
}

impl<K, V> std::ops::Deref for Map<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

fn search(len: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low + (high - low) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

/// The swaps, one for each place in turn, that put `len` items in order and keep equal ones as they are.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&one, &other| compare(one, other));
    for place in 0..len {
        // An item that was at an earlier place has been swapped away from it.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

/// `collect` into a vector, without the specialisations that make that cost several times as much to compile.
pub trait ToVec: Iterator + Sized {
    /// The items.
    fn into_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> ToVec for I {}

/// The same for `extend`.
pub trait PushAll<T> {
    /// Pushes each of `items`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// A stable sort.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = swaps(items.len(), &|one, other| compare(&items[one], &items[other]));
    for (place, &other) in swaps.iter().enumerate() {
        items.swap(place, other);
    }
}

/// Sorts in ascending order.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// The distinct items, ascending.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort(&mut items);
    items.dedup();
    items
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::intern::mix;

    #[test]
    fn they_agree_with_the_standard_library() {
        for len in 0..200 {
            let items = Vec::from_iter((0..len).map(|index| (mix(len.into(), index) >> 59, index)));
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            sort_by(&mut ours, |one, other| one.0.cmp(&other.0));
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);

            let (mut ours, mut theirs) = (Map::<u64, u32>::default(), std::collections::BTreeMap::<u64, u32>::new());
            for (key, value) in items {
                assert_eq!(ours.get(&key), theirs.get(&key));
                *ours.at(key) += value;
                *theirs.entry(key).or_default() += value;
            }
            assert_eq!(ours.into_entries(), Vec::from_iter(theirs));
        }
    }
}
