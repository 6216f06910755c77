//! The finite group by which the twisted operators are graded.
//!
//! Under a [`Twist`](super::twist::Twist), ∂ᵢ turns the power xᵢᵉ into the powers e − 1 and e + mᵢ. So exponents are
//! counted modulo the mᵢ + 1, and modulo the differences between the terms of each operator. Monomials of different
//! classes never meet in a relation, which splits the linear algebra into blocks.

use algebra::poly::Poly;

pub struct Symmetry {
    /// A triangular basis of the lattice of exponents that count as zero. The i-th vector begins at the i-th entry.
    basis: Vec<Vec<i64>>,
}

impl Symmetry {
    /// The `periods` are the mᵢ + 1.
    pub fn new<'a, E: Clone + 'a>(periods: &[i64], operators: impl Iterator<Item = &'a Poly<E>>) -> Self {
        let variables = periods.len();
        let multiple =
            |index: usize| (0..variables).map(|other| if other == index { periods[index] } else { 0 }).collect();
        let mut symmetry = Self { basis: (0..variables).map(multiple).collect() };
        for pair in operators.flat_map(|operator| operator.terms().windows(2)) {
            let [first, second] = [pair[0].0.exponents(), pair[1].0.exponents()];
            let gap = |index: usize| i64::from(first[index]) - i64::from(second[index]);
            symmetry.insert((0..variables).map(|x| gap(x) - gap(variables + x)).collect(), periods);
        }
        symmetry
    }

    /// Euclid's algorithm on one entry after the other.
    fn insert(&mut self, mut vector: Vec<i64>, periods: &[i64]) {
        vector.iter_mut().zip(periods).for_each(|(entry, period)| *entry = entry.rem_euclid(*period));
        for (index, row) in self.basis.iter_mut().enumerate() {
            while vector[index] != 0 {
                let quotient = row[index] / vector[index];
                row[index] %= vector[index];
                for later in index + 1..row.len() {
                    row[later] = (row[later] - quotient * vector[later]).rem_euclid(periods[later]);
                }
                std::mem::swap(row, &mut vector);
            }
        }
    }

    /// The number of classes.
    pub fn order(&self) -> f64 {
        self.basis.iter().enumerate().map(|(index, row)| row[index] as f64).product()
    }

    /// A number for the class of a monomial, which is given by its exponents. That of s does not count.
    pub fn class(&self, exponents: &[u32]) -> u64 {
        let mut rest = Vec::from_iter(exponents[..self.basis.len()].iter().map(|&exponent| i64::from(exponent)));
        self.basis.iter().enumerate().fold(0, |class: u64, (index, row)| {
            let quotient = rest[index].div_euclid(row[index]);
            rest.iter_mut().zip(row).for_each(|(entry, step)| *entry -= quotient * step);
            class.wrapping_mul(row[index] as u64).wrapping_add(rest[index] as u64)
        })
    }
}
