//! A determinant over ℤ[x] or ℤ/p[x] from its values on a grid, modulo primes.
//!
//! Bounds on its degrees and on its height give the points and the primes. No prime and no point is bad, so the result is
//! exact. If the characteristic is too small for the grid, the residues are taken as integers.

use std::ops::Range;

use dashu_base::{BitTest, UnsignedAbs};

use super::{Number, Place, Polynomial, PolynomialRing};
use crate::arith::lift::{self, Image};
use crate::arith::{Field, Integer, Natural, Ring, Zp, is_prime};
use crate::memory;
use crate::parallel;
use crate::poly::{Budget, Grid, Monomial};

/// The limits of the interpolation, which keep its memory within some hundred megabytes.
const MOST_POINTS: usize = 1 << 23;
const HIGHEST_DEGREE: usize = 1 << 12;

/// A determinant whose entries are among some polynomials.
pub(super) struct Eliminant<'a> {
    pub entries: Vec<Polynomial>,
    /// A bound for its degree, from the degree of each entry. The entry zero has none.
    pub degree: &'a dyn Fn(&[Option<i64>]) -> i64,
    pub rows: Vec<Row>,
    /// The determinant from the values of the entries, and its cost in the units of a [`Budget`].
    pub value: &'a (dyn Fn(&Zp, Vec<u64>) -> u64 + Sync),
    pub cost: f64,
}

/// The entries of a row of the matrix, and how many rows have just these, in any columns.
pub(super) struct Row {
    pub entries: Range<usize>,
    pub count: usize,
}

/// The degree of a homogeneous result, and a variable that is set to 1.
#[derive(Clone, Copy)]
struct Homogeneous {
    degree: i64,
    variable: usize,
}

/// The points and the primes for an interpolation.
struct Plan {
    grid: Grid,
    homogeneous: Option<Homogeneous>,
    /// None if the work is done modulo the characteristic.
    primes: Option<usize>,
    cost: f64,
}

impl PolynomialRing {
    /// The result of `sparse` if that is cheaper than interpolation. `None` if it fails without a budget.
    pub(super) fn cheapest(
        &self,
        eliminant: &Eliminant<'_>,
        sparse: impl Fn(Budget) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        match self.plan(eliminant) {
            Some(plan) => sparse(Budget(plan.cost / 4.0)).or_else(|| Some(self.interpolated(eliminant, &plan))),
            None => sparse(Budget::UNBOUNDED),
        }
    }

    fn plan(&self, eliminant: &Eliminant<'_>) -> Option<Plan> {
        let Eliminant { entries, degree, rows, .. } = eliminant;
        let bound = |measure: &dyn Fn(&Monomial) -> i64| {
            degree(&Vec::from_iter(entries.iter().map(|entry| entry.monomials().map(measure).max())))
        };
        let in_variable = |variable: usize| bound(&|monomial| monomial.exponents()[variable].into()).max(0) as usize;
        let mut bounds = Vec::from_iter((0..self.variables()).map(in_variable));
        let total = bound(&Monomial::degree).max(0);
        let highest = (0..bounds.len()).max_by_key(|&variable| bounds[variable])?;
        let homogeneous = (-bound(&|monomial| -monomial.degree()) == total)
            .then_some(Homogeneous { degree: total, variable: highest });
        if homogeneous.is_some() {
            bounds[highest] = 0;
        }
        if bounds.iter().any(|&bound| bound > HIGHEST_DEGREE) {
            return None;
        }
        let total = (total as usize).min(bounds.iter().sum());
        let grid = Some(Grid::new(bounds, total)).filter(|grid| grid.size() <= MOST_POINTS)?;
        // Hadamard's bound holds for polynomials too, with the sum of the coefficients' sizes as the size of an entry
        // (Goldstein and Graham, 1974).
        let size = |entry: &Polynomial| {
            entry.coefficients().filter_map(Number::as_integer).map(UnsignedAbs::unsigned_abs).sum::<Natural>()
        };
        let bits = |row: &Row| {
            row.count * entries[row.entries.clone()].iter().map(|entry| size(entry).sqr()).sum::<Natural>().bit_len()
        };
        let has_points = self.field.characteristic() > grid.longest_line() as u64;
        let primes = (!has_points).then(|| (rows.iter().map(bits).sum::<usize>() / 2 + 4).div_ceil(49));
        let terms: usize = entries.iter().map(Polynomial::len).sum();
        let per_point =
            eliminant.cost + terms as f64 + 30.0 * self.variables() as f64 + grid.longest_line() as f64 * 4.0;
        let cost = primes.unwrap_or(1) as f64 * (20_000.0 + grid.size() as f64 * per_point);
        (primes.unwrap_or(1).saturating_mul(grid.size()) <= 8 * MOST_POINTS).then_some(Plan {
            grid,
            homogeneous,
            primes,
            cost,
        })
    }

    fn interpolated(&self, eliminant: &Eliminant<'_>, plan: &Plan) -> Polynomial {
        let control = self.field.control();
        let (entries, value) = (&eliminant.entries, eliminant.value);
        let image = |field: &Zp| {
            let place = Place::of_prime_field(field);
            let entries =
                Vec::from_iter(entries.iter().map(|entry| place.termwise(entry).expect("there are no denominators")));
            plan.grid.interpolate(field, &entries, &|values| value(field, values))
        };
        let coefficients = match plan.primes {
            None => {
                memory::collect(image(&Zp::new(self.field.characteristic(), control)).into_iter().map(Integer::from))
            }
            Some(count) => {
                let primes = (1 << 49..).filter(|&number| is_prime(number)).take(count);
                let fields = Vec::from_iter(primes.map(|prime| Zp::new(prime, control)));
                let images = parallel::map(&fields, image);
                lift::integers(&Vec::from_iter(
                    fields.iter().zip(&images).map(|(field, values)| Image { field, values }),
                ))
            }
        };
        let term = |(monomial, coefficient): (Monomial, Integer)| {
            let number = self.field.rational(&coefficient.into()).filter(|number| !number.is_zero())?;
            let Some(Homogeneous { degree, variable }) = plan.homogeneous else { return Some((monomial, number)) };
            let exponent = (degree - monomial.degree()) as u32;
            Some((monomial.with_exponent(variable, exponent), number))
        };
        self.collect(plan.grid.monomials().zip(coefficients).filter_map(term))
    }
}
