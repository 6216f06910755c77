//! The operator of least order that kills the series Σ CT(Fⁿ)·tⁿ of a Laurent polynomial, where CT is the constant term.
//!
//! `orbits` lists monomials up to the `symmetry` of F, and `reduction` finds a finite `system` for their constant terms.
//! That gives any number of terms, and a bound past which an operator that fits them is proved. The `search` takes its
//! candidates from `fitting`. Fuchs' relation then bounds the degree of any operator of lower order, and more terms show
//! that there is none, as in Bostan, Rivoal and Salvy, *Minimization of differential equations and algebraic values of
//! E-functions* (Math. Comp. 93, 2024).

mod fitting;
mod orbits;
mod reduction;
mod search;
mod symmetry;
mod system;

use std::hash::{Hash, Hasher};

use algebra::arith::{Field, Fraction, Integer, Mode, Ring};
use algebra::error::{Error, Result, verify};
use algebra::field::modular::{self, Computation};
use algebra::field::{CoefficientField, Number, Place};
use algebra::linalg::Matrix;
use singularity::global::LaurentPolynomial;

use self::orbits::Orbits;
use self::reduction::{Null, Reduction};
use self::search::{Existence, Fit, Search};
use self::symmetry::Permutation;
use self::system::{Powers, System};
use crate::exponents::{Equation, Location, Point};
use crate::operator::Operator;

/// The test for a lower order is left out if it takes more multiplications than this.
const MOST_WORK: usize = 20_000_000_000;
/// This many terms of the series are multiplied out, to check the operator by them.
const CHECKED_TERMS: usize = 4;
const MOST_TERMS: usize = 100_000;

/// The terms of F that matter: those on the least face of its Newton polytope that holds the origin.
pub struct ConstantTerms {
    field: CoefficientField,
    mode: Mode,
    exponents: Vec<Vec<i64>>,
    coefficients: Vec<Number>,
    symmetries: Vec<Permutation>,
    /// CT(Fⁿ) is zero unless this number divides n.
    period: usize,
}

impl Hash for ConstantTerms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.exponents, &self.coefficients).hash(state);
    }
}

/// What the first primes find out, for all others to follow.
#[derive(Hash, PartialEq)]
struct Plan {
    level: usize,
    useful: Vec<Null>,
    fit: Fit,
}

impl ConstantTerms {
    pub fn new(function: &LaurentPolynomial) -> Result<Self> {
        let face = function.part(&function.newton_polytope()?.face_of(function.numerator.f.len()));
        let (field, mut exponents) = (face.numerator.field().clone(), face.exponents());
        let mut coefficients = Vec::from_iter(face.numerator.f.coefficients().cloned());
        if exponents.is_empty() {
            (exponents, coefficients) = (vec![vec![0]], vec![Number::ZERO]);
        }
        let symmetries = symmetry::generators(&exponents, &coefficients, field.control());
        Ok(Self { field, mode: face.numerator.mode, period: period(&exponents), exponents, coefficients, symmetries })
    }

    pub fn equation(&self) -> Result<Equation> {
        let mut plan = modular::decide(&Planning(self), &self.field, Mode::Modular)?;
        let orbits = Orbits::new(&self.exponents, &self.symmetries, plan.level, self.field.control());
        loop {
            let replay = Replay { terms: self, plan: &plan, orbits: &orbits };
            let (degree, values) = modular::solve(&Lifting(replay), &self.field, Mode::Modular)?;
            let operator = Operator::new(&self.field, &Matrix::from_entries(plan.fit.order + 1, degree + 1, values));
            let points = operator.points(self.mode)?;
            let lower = match degree_bound(&points) {
                Some(degree) => modular::decide(&Lower { replay, degree }, &self.field, Mode::Modular)?,
                None => Existence::None,
            };
            if let Existence::Found(fit) = lower {
                plan.fit = fit;
                continue;
            }
            if self.mode == Mode::Exact {
                let proof = Proof { replay, operator: &operator };
                verify(modular::decide(&proof, &self.field, Mode::Exact)?, "the operator does not kill the series")?;
            }
            return Ok(Equation { operator, points, is_least: lower == Existence::None });
        }
    }

    /// The first terms of the series. Those that the recurrence does not tell are multiplied out.
    pub fn series(&self, Equation { operator, points, .. }: &Equation, length: usize) -> Result<Vec<Number>> {
        if length > MOST_TERMS {
            return Err(Error::limit(format!("a series has at most {MOST_TERMS} terms")));
        }
        let integers = points[0].exponents.iter().filter(|exponent| exponent.is_integer());
        let free = integers.map(Fraction::to_integer).fold(0, i64::max) as usize + 1;
        let mut powers = Powers::new(&self.field, &self.exponents, &self.coefficients);
        let mut known = vec![Number::ONE];
        known.extend((1..free.min(length).max(CHECKED_TERMS)).map(|_| powers.advance()));
        let mut series = known[..free.min(known.len())].to_vec();
        operator.extend(&mut series, length.max(known.len()));
        verify(series.starts_with(&known), "the operator does not kill the first terms of the series")?;
        series.truncate(length);
        Ok(series)
    }

    /// The search on the system of one level, and the null elements that were useful for it.
    fn search<'a, F: Field>(
        &self,
        place: &'a Place<F>,
        orbits: &Orbits<'_>,
        useful: Option<&[Null]>,
    ) -> Result<Option<(Search<'a, F>, Vec<Null>)>> {
        let (field, coefficients) = (&place.field, place.numbers(&self.coefficients)?);
        let mut reduction = Reduction::new(field, orbits, &coefficients, useful);
        let Some(closure) = reduction.closure() else { return Ok(None) };
        let system = System::new(field, orbits, &coefficients, &closure.generated_by_one(field))?;
        Ok(system.map(|system| (Search { system, period: self.period }, reduction.useful)))
    }
}

/// The gcd of the numbers n for which some integer combination of n exponents is zero, by Euclid's algorithm on the
/// exponents with a further coordinate 1.
fn period(exponents: &[Vec<i64>]) -> usize {
    let lifted = |row: &Vec<i64>| Vec::from_iter(row.iter().chain(&[1]).map(|&entry| Integer::from(entry)));
    let mut rows = Vec::from_iter(exponents.iter().map(lifted));
    let mut last = Integer::ONE;
    for column in 0..=exponents[0].len() {
        let mut pivot = vec![Integer::ZERO; exponents[0].len() + 1];
        for row in &mut rows {
            while !row[column].is_zero() {
                let quotient = &pivot[column] / &row[column];
                pivot.iter_mut().zip(&*row).for_each(|(entry, other)| *entry -= &quotient * other);
                std::mem::swap(&mut pivot, row);
            }
        }
        last = pivot.swap_remove(column);
    }
    i64::try_from(last).map_or(1, |period| period.unsigned_abs().max(1) as usize)
}

/// A bound for the degree in t of each right factor of lower order, unless there can be none.
///
/// The exponents of a factor of order m are among those of the operator. By Fuchs' relation, their excesses over 0, …, m − 1
/// add up to −m(m − 1) over all points. Each further singular point has an excess of at least 1, which bounds their number.
fn degree_bound(points: &[Point]) -> Option<usize> {
    let count =
        |point: &Point| if let Location::Roots(poly) = &point.location { i64::from(poly.degree_in(0)) } else { 1 };
    let of_order = |m: i64| {
        let excess = |point: &Point| point.exponents[..m as usize].iter().sum::<Fraction>() - m * (m - 1) / 2;
        let further = -points.iter().map(|point| excess(point) * count(point)).sum::<Fraction>() - m * (m - 1);
        let finite = points.iter().map(count).sum::<i64>() - 2;
        usize::try_from(further.floor().to_integer()).ok().map(|further| further + (m * finite) as usize)
    };
    (1..points[0].exponents.len() as i64).filter_map(of_order).max()
}

#[derive(Hash)]
struct Planning<'a>(&'a ConstantTerms);

impl Computation for Planning<'_> {
    type Shape = Plan;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Plan, Vec<F::Elem>)> {
        let (Self(terms), control) = (self, place.field.control());
        let mut orbits = Orbits::new(&terms.exponents, &terms.symmetries, 1, control);
        loop {
            if let Some((mut search, useful)) = terms.search(place, &orbits, None)? {
                return Ok((Plan { level: orbits.level(), useful, fit: search.first() }, Vec::new()));
            }
            orbits.reach(orbits.level() + 1 + orbits.level() / 10, control);
        }
    }
}

#[derive(Clone, Copy)]
struct Replay<'a> {
    terms: &'a ConstantTerms,
    plan: &'a Plan,
    orbits: &'a Orbits<'a>,
}

impl Hash for Replay<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.terms, self.plan).hash(state);
    }
}

impl Replay<'_> {
    fn search<'p, F: Field>(&self, place: &'p Place<F>) -> Result<Search<'p, F>> {
        let found = self.terms.search(place, self.orbits, Some(&self.plan.useful))?;
        Ok(found.ok_or_else(|| Error::inconsistent("the plan of the first primes does not close"))?.0)
    }
}

/// It gives the degree of the operator, and its coefficients.
#[derive(Hash)]
struct Lifting<'a>(Replay<'a>);

impl Computation for Lifting<'_> {
    type Shape = usize;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(usize, Vec<F::Elem>)> {
        let field = &place.field;
        let mut operator = self.0.search(place)?.fitted(self.0.plan.fit).swap_remove(0);
        let lead = operator[(operator.rows() - 1, 0)].clone();
        verify(!field.is_zero(&lead), "the operator is irregular at 0")?;
        field.scale(operator.entries_mut(), &field.inv(&lead));
        Ok((operator.columns() - 1, operator.entries().to_vec()))
    }
}

/// It looks for an operator of lower order, up to a degree.
#[derive(Hash)]
struct Lower<'a> {
    replay: Replay<'a>,
    degree: usize,
}

impl Computation for Lower<'_> {
    type Shape = Existence;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Existence, Vec<F::Elem>)> {
        let order = self.replay.plan.fit.order;
        Ok((self.replay.search(place)?.within(order - 1, self.degree, (MOST_WORK / order).isqrt()), Vec::new()))
    }
}

/// It tells whether an operator kills the series.
struct Proof<'a> {
    replay: Replay<'a>,
    operator: &'a Operator,
}

impl Hash for Proof<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.replay, self.operator.coefficients.entries()).hash(state);
    }
}

impl Computation for Proof<'_> {
    type Shape = bool;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(bool, Vec<F::Elem>)> {
        Ok((self.replay.search(place)?.system.is_killed_by(&self.operator.at(place)?), Vec::new()))
    }
}
