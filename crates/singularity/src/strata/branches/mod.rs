//! The matrices whose ranks decide the b-function in a family of plane branches with one semigroup.
//!
//! A branch has a *rupture divisor* for each Puiseux pair. The cohomology of the Milnor fibre is the sum of one part
//! for each of them, in which an eigenvalue of the monodromy occurs at most once. So a period of a form has one
//! coefficient of t^(σ−1) for each rupture divisor, and these make a row of the level σ. This follows Blanco, *Yano's
//! conjecture* (Invent. Math. 226, 2021).
//!
//! `charts` finds the divisors, `forms` the forms, and `periods` the coefficients. `semigroup` builds a family in which
//! every branch with a given semigroup occurs.

mod charts;
mod forms;
mod periods;
mod semigroup;

use std::collections::BTreeMap;

use algebra::arith::{Fraction, Random, Ring};
use algebra::error::Result;
use algebra::field::{CoefficientField, Number, Polynomial};
use algebra::parallel;
use algebra::poly::Poly;
use num_integer::Integer as _;

use self::charts::{Chart, Charts};
use self::forms::Form;
use self::periods::Periods;
use super::Members;
use super::ranks::Rows;
use crate::curves::{Characteristic, PlaneGerm};

/// The semigroup is guessed from a member modulo this prime.
const PRIME: u32 = 2_147_483_647;

/// A family whose generic member is a singular plane branch.
pub struct Branches {
    characteristic: Characteristic,
    charts: Charts,
}

impl Branches {
    pub fn find(family: &Members) -> Result<Option<Self>> {
        let Some(characteristic) = guess_characteristic(family) else { return Ok(None) };
        let member = family.generic_member()?;
        Ok(Charts::new(member.field(), &member.f, &characteristic).map(|charts| Self { characteristic, charts }))
    }

    /// Irreducible polynomials in the parameters. Where none of them vanishes, a member has the generic semigroup.
    pub fn units(&self) -> &[Polynomial] {
        &self.charts.units
    }

    /// For each parameter, how far above the initial form of f it first occurs along the last divisor.
    pub fn parameter_weights(&self) -> Vec<i64> {
        let field = &self.charts.ring.field;
        let last = self.charts.last();
        let mut weights = vec![i64::MAX; field.parameters().len()];
        for (monomial, coefficient) in last.pullbacks.f.terms() {
            let excess = i64::from(monomial.exponents()[0]) - last.order as i64;
            for parameter in numerator(field, coefficient).monomials().flat_map(|term| term.support()) {
                weights[parameter] = weights[parameter].min(excess);
            }
        }
        weights.into_iter().map(|weight| weight.clamp(1, last.order as i64)).collect()
    }

    /// The rows of all levels, with entries in the ring of `family`. There is a column for each divisor and each of its
    /// eigenvalues.
    pub fn rows(&self, family: &Members) -> Result<Rows> {
        let charts = &self.charts.divisors;
        let step = charts.iter().fold(1, |step, chart| step.lcm(&(chart.order as i64)));
        let mut degrees = Vec::new();
        // For each σ below 1, the columns of the V-degree σ + 1, with their divisors. Only these can be missing from
        // the level σ.
        let mut open: BTreeMap<i64, BTreeMap<usize, usize>> = BTreeMap::new();
        for (divisor, chart) in charts.iter().enumerate() {
            for degree in chart.spectrum().map(|degree| (degree * step).to_integer()) {
                if degree > step {
                    open.entry(degree - step).or_default().insert(degrees.len(), divisor);
                }
                degrees.push(degree);
            }
        }
        let forms = forms::basis(&self.charts, &self.characteristic)?;
        let task = family.rationals().control().task("expansions at the rupture divisors");
        task.expect(open.len());
        let level = |(degree, columns): (i64, BTreeMap<usize, usize>)| {
            let rows = self.level(Fraction::new(degree, step), &columns, &forms);
            let in_family =
                |row: Row| row.into_iter().map(|(column, entry)| (column, family.in_order(&entry))).collect();
            task.step();
            (degree, Vec::from_iter(rows.into_iter().map(in_family)))
        };
        let parts = parallel::map(open.into_iter().rev(), level).into_iter().collect();
        Ok(Rows { step, last_degree: step, degrees, parts })
    }

    /// Rows that have the same rank as those of the level σ, wherever no unit vanishes. `columns` gives the divisor of
    /// each column.
    fn level(&self, sigma: Fraction, columns: &BTreeMap<usize, usize>, forms: &[Form]) -> Vec<Row> {
        let field = &self.charts.ring.field;
        let mut periods = Vec::from_iter(columns.values().map(|&divisor| Periods::new(&self.charts, divisor, sigma)));
        if let ([periods], Some(&column)) = (&mut periods[..], columns.keys().next()) {
            return periods.common_zeros(forms).into_iter().map(|entry| Row::from([(column, entry)])).collect();
        }
        let row = |form: &Form| {
            let entries = Vec::from_iter(periods.iter_mut().map(|periods| periods.coefficient(form)));
            let denominators = entries.iter().map(|entry| field.numerator_and_denominator(entry)[1].clone());
            let unit = denominators.fold(Number::ONE, |product, denominator| field.mul(&product, &denominator));
            let entries = entries.iter().map(|entry| field.as_polynomial(&field.mul(entry, &unit)));
            columns.keys().copied().zip(entries.map(|entry| entry.expect("the denominator is cleared"))).collect()
        };
        forms.iter().rev().map(row).collect()
    }
}

/// The entries of a row, by their columns.
type Row = BTreeMap<usize, Polynomial>;

impl Chart {
    /// The V-degrees that this divisor adds to the spectrum, by the formula of M. Saito and Steenbrink. An eigenvalue
    /// exp(2πiσ) occurs if the monodromy of g^σ around each of 0, 1 and ∞ is not trivial.
    fn spectrum(&self) -> impl Iterator<Item = Fraction> {
        (1..self.order).filter_map(|numerator| {
            let [at_zero, at_one] = [self.at_zero, self.at_one].map(|exponent| exponent * numerator % self.order);
            let is_holomorphic = at_zero + at_one > self.order;
            let degree = Fraction::new(numerator as i64, self.order as i64) + i64::from(!is_holomorphic);
            (at_zero != 0 && at_one != 0 && at_zero + at_one != self.order).then_some(degree)
        })
    }
}

/// The characteristic of a random member, if that is a singular branch. [`Charts::new`] proves it for the family.
fn guess_characteristic(family: &Members) -> Option<Characteristic> {
    if family.variables.len() != 2 {
        return None;
    }
    let field = CoefficientField::new(PRIME, family.rationals().control());
    let place = family.rationals().place_over(&field.in_words()?)?;
    let mut random = Random::seeded(family.f.len() as u64);
    let point = Vec::from_iter(family.parameters.iter().map(|_| random.below(PRIME.into())));
    let member = super::family::family_image(&family.f, &place).ok()?;
    let terms = member.map(|coefficient| field.integer(coefficient.value(&place.field, &point) as i64)).into_terms();
    let member = Poly::from_sorted(terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect());
    match &PlaneGerm::new(&member, &field).ok()?.resolution.branches[..] {
        [branch] if branch.exponent == 1 && branch.divisor.is_some() => Some(branch.characteristic.clone()),
        _ => None,
    }
}

/// The numerator of a rational function of the parameters.
fn numerator(field: &CoefficientField, number: &Number) -> Polynomial {
    let [numerator, _] = field.numerator_and_denominator(number);
    field.as_polynomial(&numerator).expect("a numerator is a polynomial")
}
