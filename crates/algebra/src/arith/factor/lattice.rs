//! The lattice reduction of Lenstra, Lenstra and Lovász (Math. Ann. 261, 1982), for short integer vectors.
//!
//! The vectors are exact, and only their orthogonalisation is rounded. So a rounding error can leave a basis less
//! reduced, but never changes the lattice.

use crate::control::Control;

/// Lovász' constant.
const DELTA: f64 = 0.75;
/// Entries are integers in doubles, and must stay below this for sums of their multiples to be exact.
const EXACT: f64 = (1u64 << 52) as f64;
/// The orthogonalisation is computed afresh at most this often.
const MOST_ROUNDS: usize = 64;

/// A lattice by a basis.
pub struct Lattice {
    pub basis: Vec<Vec<f64>>,
}

/// The result of Gram and Schmidt's orthogonalisation.
struct Orthogonal {
    /// For each vector, its coefficients along the earlier orthogonal vectors.
    coefficients: Vec<Vec<f64>>,
    /// The squared lengths of the orthogonal vectors.
    norms: Vec<f64>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(vector: &mut [f64], factor: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
}

impl Lattice {
    /// Reduces the basis, or gives `None` if its entries outgrow the doubles.
    pub fn reduce(&mut self, control: &Control) -> Option<()> {
        for _ in 0..MOST_ROUNDS {
            if self.reduce_once(control)? == 0 {
                break;
            }
        }
        Some(())
    }

    /// Reduces from one orthogonalisation, until rounding may have spoilt that. It returns the number of swaps.
    fn reduce_once(&mut self, control: &Control) -> Option<usize> {
        let mut orthogonal = self.orthogonalised();
        let size = self.basis.len();
        let (mut k, mut swaps) = (1, 0);
        while k < size && swaps < 64 * size {
            control.check();
            self.shorten(&mut orthogonal, k, k - 1)?;
            let Orthogonal { coefficients, norms } = &orthogonal;
            if norms[k] < (DELTA - coefficients[k][k - 1].powi(2)) * norms[k - 1] {
                self.basis.swap(k - 1, k);
                orthogonal.swap(k);
                swaps += 1;
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().try_for_each(|j| self.shorten(&mut orthogonal, k, j))?;
                k += 1;
            }
        }
        Some(swaps)
    }

    fn orthogonalised(&self) -> Orthogonal {
        let mut vectors: Vec<Vec<f64>> = Vec::new();
        let mut orthogonal = Orthogonal { coefficients: Vec::new(), norms: Vec::new() };
        for mut vector in self.basis.iter().cloned() {
            let along = |(earlier, norm): (&Vec<f64>, &f64)| {
                let coefficient = dot(&vector, earlier) / norm;
                subtract(&mut vector, coefficient, earlier);
                coefficient
            };
            orthogonal.coefficients.push(vectors.iter().zip(&orthogonal.norms).map(along).collect());
            orthogonal.norms.push(dot(&vector, &vector));
            vectors.push(vector);
        }
        orthogonal
    }

    /// Subtracts from vector k the multiple of vector j that leaves it shortest along the orthogonal vector j.
    fn shorten(&mut self, orthogonal: &mut Orthogonal, k: usize, j: usize) -> Option<()> {
        if orthogonal.coefficients[k][j].abs() <= 0.51 {
            return Some(());
        }
        let factor = orthogonal.coefficients[k][j].round();
        let [vector, other] = self.basis.get_disjoint_mut([k, j]).ok()?;
        let is_exact = |all, (entry, other): (&f64, &f64)| all & (entry.abs() + (factor * other).abs() < EXACT);
        vector.iter().zip(&*other).fold(true, is_exact).then(|| subtract(vector, factor, other))?;
        let [coefficients, of_other] = orthogonal.coefficients.get_disjoint_mut([k, j]).ok()?;
        subtract(coefficients, factor, of_other);
        coefficients[j] -= factor;
        Some(())
    }

    /// Drops the last vectors, as far as it is proved that no lattice vector with a squared length up to the bound
    /// needs them. That holds if their orthogonal vectors are longer.
    ///
    /// The squared lengths of these are the pivots of Cholesky's decomposition of the Gram matrix. Its diagonal is
    /// first lowered by more than all rounding errors can add (Rump, BIT 46, 2006), so the pivots are lower bounds.
    pub fn drop_long_vectors(&mut self, bound: f64) {
        let trace: f64 = self.basis.iter().map(|vector| dot(vector, vector)).sum();
        let margin = 4.0 * (self.basis.len() + self.basis[0].len()) as f64 * f64::EPSILON * trace;
        let mut rows: Vec<Vec<f64>> = Vec::new();
        let mut needed = 0;
        for vector in &self.basis {
            let mut row = Vec::new();
            for (other, earlier) in self.basis.iter().zip(&rows) {
                row.push((dot(vector, other) - dot(&row, earlier)) / earlier[row.len()]);
            }
            let pivot = dot(vector, vector) - margin - dot(&row, &row);
            if pivot <= 0.0 {
                return;
            }
            row.push(pivot.sqrt());
            rows.push(row);
            needed = if pivot > 1.01 * bound { needed } else { rows.len() };
        }
        self.basis.truncate(needed);
    }
}

impl Orthogonal {
    /// Follows a swap of the vectors k − 1 and k.
    fn swap(&mut self, k: usize) {
        let Self { coefficients, norms } = self;
        let old = coefficients[k].pop().expect("vector k has k coefficients");
        let norm = norms[k] + old * old * norms[k - 1];
        let new = old * norms[k - 1] / norm;
        norms[k] *= norms[k - 1] / norm;
        norms[k - 1] = norm;
        coefficients.swap(k - 1, k);
        coefficients[k].push(new);
        for later in &mut coefficients[k + 1..] {
            let along_k = later[k];
            later[k] = later[k - 1] - old * along_k;
            later[k - 1] = along_k + new * later[k];
        }
    }
}
