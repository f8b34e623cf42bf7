//! Local search for a maximum k-cut: the most weight between groups, so the least inside them.

/// How many random starts a search makes.
const STARTS: usize = 4;

/// A complete graph with weighted edges.
pub struct Graph {
    /// For each vertex, the weight of its edge to each vertex.
    pub weights: Vec<Vec<u64>>,
}

/// The numbers below `count`, in an order that depends only on `seed`.
pub fn shuffled(count: usize, seed: u64) -> Vec<usize> {
    let (mut order, mut state) = (Vec::from_iter(0..count), seed);
    for last in (1..count).rev() {
        state = crate::automata::intern::mix(state, last as u32);
        order.swap(last, ((state >> 32) % (last as u64 + 1)) as usize);
    }
    order
}

impl Graph {
    /// The weight of the edges among `vertices`.
    pub fn weight(&self, vertices: &[usize]) -> u64 {
        vertices.iter().map(|&one| vertices.iter().map(|&other| self.weights[one][other]).sum::<u64>()).sum::<u64>() / 2
    }

    /// The best of several searches for `parts` groups. A group is empty only if there are too few vertices.
    pub fn cut(&self, parts: usize) -> Vec<Vec<usize>> {
        let cuts = (0..STARTS).map(|seed| self.search(parts, seed as u64));
        cuts.min_by_key(|cut| cut.iter().map(|part| self.weight(part)).sum::<u64>()).unwrap_or_default()
    }

    /// From a random start, moves vertices to the group that pulls on them least until none gains by moving.
    fn search(&self, parts: usize, seed: u64) -> Vec<Vec<usize>> {
        let count = self.weights.len();
        let (order, mut home, mut pulls) = (shuffled(count, seed), vec![0; count], vec![vec![0; count]; parts]);
        let shift = |pull: &mut [u64], vertex: usize, joins: bool| {
            let (weights, mut other): (&[u64], _) = (&self.weights[vertex], 0);
            while other < count {
                pull[other] = if joins { pull[other] + weights[other] } else { pull[other] - weights[other] };
                other += 1;
            }
        };
        for (place, &vertex) in order.iter().enumerate() {
            home[vertex] = place % parts;
            shift(&mut pulls[place % parts], vertex, true);
        }
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for &vertex in &order {
                let best = (0..parts).min_by_key(|&part| pulls[part][vertex]).unwrap_or(0);
                if pulls[best][vertex] < pulls[home[vertex]][vertex] {
                    shift(&mut pulls[home[vertex]], vertex, false);
                    shift(&mut pulls[best], vertex, true);
                    (home[vertex], moved) = (best, true);
                }
            }
        }
        let mut cut = vec![Vec::new(); parts];
        (0..count).for_each(|vertex| cut[home[vertex]].push(vertex));
        cut
    }
}
