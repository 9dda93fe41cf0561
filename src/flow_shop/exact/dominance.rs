//! Finds the non-dominated ones of many points, with a k-d tree over those kept so far.

const LEAF: usize = 32;

pub(super) struct Sieve<'a, const N: usize> {
    points: &'a [[f64; N]],
    /// The node of each point's leaf. Node 1 is the root, and node `i` has the children `2i` and `2i + 1`.
    leaf_of: Vec<usize>,
    /// For each node, the least of each coordinate among the kept points below it.
    corners: Vec<[f64; N]>,
    /// The kept points of each leaf.
    kept: Vec<Vec<[f64; N]>>,
}

impl<'a, const N: usize> Sieve<'a, N> {
    /// Only the first `dimensions` coordinates vary.
    pub fn new(points: &'a [[f64; N]], dimensions: usize) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut sieve = Sieve {
            points,
            leaf_of: vec![0; points.len()],
            corners: vec![[f64::INFINITY; N]; 2 * leaves],
            kept: vec![Vec::new(); leaves],
        };
        sieve.split(&mut (0..points.len()).collect::<Vec<_>>(), 1, dimensions);
        sieve
    }

    fn split(&mut self, indices: &mut [usize], node: usize, dimensions: usize) {
        if node >= self.kept.len() {
            return indices.iter().for_each(|&index| self.leaf_of[index] = node);
        }
        // The points arrive in order of their first coordinate, so a split on it would prune nothing.
        let (axis, middle) = (dimensions - 1 - node.ilog2() as usize % (dimensions - 1), indices.len() / 2);
        indices
            .select_nth_unstable_by(middle, |&a, &b| self.points[a][axis].total_cmp(&self.points[b][axis]));
        let (low, high) = indices.split_at_mut(middle);
        self.split(low, 2 * node, dimensions);
        self.split(high, 2 * node + 1, dimensions);
    }

    /// An order in which a point that dominates another comes first, but for rounding.
    pub fn order(&self) -> Vec<usize> {
        // As f32, values that differ only by rounding mostly tie, and the next coordinate decides.
        let mut sorted: Vec<_> = self.points.iter().map(|point| point.map(|x| x as f32)).zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        sorted.into_iter().map(|entry| entry.1).collect()
    }

    /// Keeps a point unless one kept before is as good in every coordinate.
    pub fn keep(&mut self, index: usize) -> bool {
        let (point, mut node) = (self.points[index], self.leaf_of[index]);
        let lenient = point.map(|x| x + 1e-13 * x.abs());
        // A point's neighbours are the likeliest to dominate it, so the search widens from its leaf.
        let mut others = (0..node.ilog2()).map(|up| (node >> up) ^ 1);
        if self.covered(node, &lenient) || others.any(|other| self.covered(other, &lenient)) {
            return false;
        }
        let leaf = node - self.kept.len();
        self.kept[leaf].push(point);
        while node > 0 {
            self.corners[node] = std::array::from_fn(|i| self.corners[node][i].min(point[i]));
            node /= 2;
        }
        true
    }

    fn covered(&self, node: usize, point: &[f64; N]) -> bool {
        let below = |other: &[f64; N]| (0..N).fold(true, |all, i| all & (other[i] <= point[i]));
        below(&self.corners[node])
            && match node.checked_sub(self.kept.len()) {
                Some(leaf) => self.kept[leaf].iter().any(below),
                None => self.covered(2 * node + 1, point) || self.covered(2 * node, point),
            }
    }
}
