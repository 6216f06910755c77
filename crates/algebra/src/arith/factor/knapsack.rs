//! Which p-adic factors of an integer polynomial make its true factors, by lattice reduction.
//!
//! The k-th power sum of the roots of a true factor, times the k-th power of the leading coefficient, is a small
//! integer. It is also the sum of the power sums of some p-adic factors. So the vector of zeros and ones that selects
//! these factors solves a knapsack problem, and is short in a suitable lattice. This is van Hoeij's algorithm (J.
//! Number Theory 95, 2002). The digits of the power sums are fed in a few at a time, after Belabas, so that doubles
//! suffice.

use dashu_base::{BitTest, UnsignedAbs};

use super::lattice::Lattice;
use crate::arith::{Integer, PrimePower, Ring, Truncated};

/// The bits of a power sum that go into one column of the lattice.
const COLUMN_BITS: usize = 26;

/// Offers partitions of the factors to `verify`, until it accepts one. Each true factor is a union of groups of each
/// partition, so a partition into true factors is that into irreducible ones. `None` if the precision is too low.
pub fn search<T>(
    ring: &PrimePower,
    poly: &[Integer],
    factors: &[Vec<Integer>],
    verify: impl Fn(&[Vec<usize>]) -> Option<T>,
) -> Option<T> {
    let mut knapsack = Knapsack::new(factors.len());
    let lead = ring.truncate(&poly[poly.len() - 1]);
    let root_bits = scaled_root_bits(poly);
    let mut power_sums = vec![Vec::new(); factors.len()];
    let mut scale = Integer::ONE;
    let mut refused = usize::MAX;
    for power in 1..poly.len() {
        let size = (poly.len() as f64).log2() + power as f64 * root_bits;
        let spare_bits = (ring.modulus.bit_len() - 1).checked_sub(size.ceil() as usize + COLUMN_BITS)?;
        scale = ring.mul(&scale, &lead);
        let next =
            |(factor, sums): (&Vec<Integer>, &mut Vec<Integer>)| ring.mul(&scale, next_power_sum(ring, factor, sums));
        let sums = Vec::from_iter(factors.iter().zip(&mut power_sums).map(next));
        for skipped in (0..=spare_bits).step_by(COLUMN_BITS) {
            let leading_bits = |sum: &Integer| {
                let fraction = ((sum << skipped) % &ring.modulus) << (COLUMN_BITS + 1);
                (i64::try_from(fraction / &ring.modulus).expect("these are a few bits") + 1) / 2
            };
            if knapsack.add_column(&Vec::from_iter(sums.iter().map(leading_bits))) {
                knapsack.lattice.reduce(ring.control())?;
                knapsack.lattice.drop_long_vectors(knapsack.bound);
            }
            let groups = knapsack.groups();
            if groups.len() == knapsack.lattice.basis.len() && groups.len() < refused {
                refused = groups.len();
                if let Some(found) = verify(&groups) {
                    return Some(found);
                }
            }
        }
    }
    None
}

/// The binary logarithm of a bound for the roots times the leading coefficient, by Fujiwara's bound.
fn scaled_root_bits(poly: &[Integer]) -> f64 {
    let bits = |coefficient: &Integer| coefficient.unsigned_abs().bit_len() as f64;
    let (lead, others) = poly.split_last().expect("the polynomial is not zero");
    let slopes = others.iter().rev().zip(1..).map(|(other, gap)| (bits(other) - bits(lead) + 1.0) / f64::from(gap));
    (bits(lead) + 1.0 + slopes.fold(f64::MIN, f64::max)).max(0.0)
}

/// Appends the next power sum of the roots of a monic polynomial, by Newton's identities.
fn next_power_sum<'a>(ring: &PrimePower, monic: &[Integer], sums: &'a mut Vec<Integer>) -> &'a Integer {
    let power = sums.len() + 1;
    let falling = || monic.iter().rev().skip(1);
    let earlier = ring.dot(falling().zip(sums.iter().rev()));
    let last = falling().nth(power - 1).map_or(Integer::ZERO, |coefficient| coefficient * power);
    sums.push(ring.truncate(&-(earlier + last)));
    &sums[power - 1]
}

/// A lattice that has a short vector for each true factor. Such a vector begins with `weight` at each of its p-adic
/// factors and zero at the others, and has one more small entry for each column that has been added.
struct Knapsack {
    lattice: Lattice,
    factors: usize,
    weight: f64,
    /// At least the squared length of these vectors.
    bound: f64,
}

impl Knapsack {
    fn new(factors: usize) -> Self {
        let weight = (factors / 4 + 1) as f64;
        let unit = |i: usize| (0..factors).map(|j| if i == j { weight } else { 0.0 }).collect();
        let lattice = Lattice { basis: (0..factors).map(unit).collect() };
        Self { lattice, factors, weight, bound: weight * weight * factors as f64 }
    }

    /// Adds the condition that the selected entries add up to nearly zero modulo 2^`COLUMN_BITS`, unless all vectors of
    /// the basis meet it already. It tells whether the lattice has changed.
    fn add_column(&mut self, entries: &[i64]) -> bool {
        const MODULUS: i64 = 1 << COLUMN_BITS;
        let sum = |vector: &Vec<f64>| {
            let products = vector.iter().zip(entries).map(|(x, &entry)| ((x / self.weight) as i64).wrapping_mul(entry));
            ((products.fold(MODULUS / 2, i64::wrapping_add) & (MODULUS - 1)) - MODULUS / 2) as f64
        };
        let column = Vec::from_iter(self.lattice.basis.iter().map(sum));
        // Each entry is rounded by at most a half, and the true sum is at most 1.
        let error = 1.0 + self.factors as f64 / 2.0;
        if column.iter().all(|sum| sum.abs() <= 8.0 * error) {
            return false;
        }
        let mut carry = vec![0.0; self.lattice.basis[0].len()];
        carry.push(MODULUS as f64);
        self.lattice.basis.iter_mut().zip(column).for_each(|(vector, sum)| vector.push(sum));
        self.lattice.basis.insert(0, carry);
        self.bound += error * error;
        true
    }

    /// The classes of p-adic factors that no vector of the lattice tells apart.
    fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for factor in 0..self.factors {
            let is_alike = |other: usize| self.lattice.basis.iter().all(|vector| vector[factor] == vector[other]);
            match groups.iter_mut().find(|group| is_alike(group[0])) {
                Some(group) => group.push(factor),
                None => groups.push(vec![factor]),
            }
        }
        groups
    }
}
