//! The global b-function of a polynomial, by the cheapest route through the Weyl algebra.
//!
//! b(s) is the minimal polynomial of s on D[s]/(Ann fˢ + D[s]·f). With the derivatives of f added to the ideal, the
//! minimal polynomial is b(s)/(s + 1), and the basis is smaller.

use std::slice::from_ref;

use algebra::arith::{Field, Fraction, to_fraction, univariate};
use algebra::error::{Result, verify};
use algebra::ideal::HilbertSeries;
use algebra::poly::Poly;
use singularity::invariants::BernsteinSato;

use super::contest::{Contest, Degrees, LeftBasis};
use super::fibre::Fibre;
use super::grading::Grading;
use super::powers::Powers;
use super::weyl::WeylAlgebra;
use super::{annihilator, logarithmic};

/// A fibre that takes less work than this is used without a look at the powers of s: a few milliseconds.
const SMALL_WORK: usize = 1 << 22;
/// The powers of s may take this many terms before the fibre is looked at.
const HEAD_START: usize = 1 << 14;
/// A term of the reducers for the powers of s costs this much work.
const WORK_PER_TERM: usize = 8;

/// The powers fˢ of a polynomial that is not constant, as a module over D[s].
pub struct PowerModule<F: Field> {
    pub algebra: WeylAlgebra<F>,
    pub f: Poly<F::Elem>,
    pub grading: Grading,
    /// Generators of Ann fˢ.
    pub annihilator: Vec<Poly<F::Elem>>,
    /// If f is of linear Jacobian type, the fibre of D[s]/(Ann fˢ + D[s]·f).
    fibre: Option<Fibre<F>>,
}

impl<F: Field> PowerModule<F> {
    pub fn new(field: &F, f: &Poly<F::Elem>, variables: usize) -> Self {
        let algebra = WeylAlgebra::new(field, variables, 1);
        let f = algebra.functions().sum([f.clone()]);
        let grading = Grading::new(from_ref(&f), variables, field.control());
        let mut annihilator = logarithmic::operators(&algebra, &f, &grading);
        let mut fibre = None;
        let is_linear_type = if grading.is_homogeneous {
            fibre = logarithmic::fibre_if_linear_type(&algebra, &f, &annihilator, &grading);
            fibre.is_some()
        } else {
            logarithmic::is_linear_type(&algebra, &f, &annihilator, &grading)
        };
        if !is_linear_type {
            annihilator = annihilator::by_elimination(&algebra, from_ref(&f), &grading);
        }
        Self { algebra, f, grading, annihilator, fibre }
    }

    /// The weights of Bernstein's filtration.
    pub fn weights(&self) -> Vec<i64> {
        self.grading.of_operators(self.grading.least_balance(), 1)
    }

    /// Generators of Ann fˢ + D[s]·f.
    pub fn with_f(&self) -> Vec<Poly<F::Elem>> {
        [&self.annihilator[..], &[self.algebra.admit(&self.f)]].concat()
    }

    /// The same with the derivatives of f.
    pub fn with_derivatives(&self) -> Vec<Poly<F::Elem>> {
        let derivatives = self.algebra.functions().gradient(&self.f);
        self.with_f().into_iter().chain(derivatives.iter().map(|derivative| self.algebra.admit(derivative))).collect()
    }

    pub fn bernstein(&self) -> Result<BernsteinSato> {
        let (algebra, field) = (&self.algebra, self.algebra.field());
        let mut contest = Contest::new(algebra, Degrees::new(self.weights()), self.with_derivatives());
        let with_minus_one = |reduced: Vec<F::Elem>| univariate::mul(field, &reduced, &[field.one(), field.one()]);
        let polynomial = match &self.fibre {
            None => with_minus_one(self.reduced_polynomial(&contest.finish())?),
            Some(fibre) => {
                let budget = fibre.work().saturating_sub(SMALL_WORK) / 4;
                let by_powers =
                    contest.within(budget).and_then(|basis| self.powers(&basis).within(budget / WORK_PER_TERM));
                by_powers.map_or_else(|| fibre.minimal_polynomial(), |reduced| Ok(with_minus_one(reduced)))?
            }
        };
        Ok(BernsteinSato { roots: roots(field, polynomial)? })
    }

    fn powers<'a>(&self, basis: &'a LeftBasis<F>) -> Powers<'a, F> {
        Powers::new(basis, &self.algebra.s(0), &self.algebra.ring.one())
    }

    /// The minimal polynomial of s modulo a basis under Bernstein's filtration.
    fn reduced_polynomial(&self, basis: &LeftBasis<F>) -> Result<Vec<F::Elem>> {
        let mut powers = self.powers(basis);
        if let Some(polynomial) = powers.within(HEAD_START) {
            return Ok(polynomial);
        }
        let series = HilbertSeries::of_monomials(&basis.leads(), &self.weights(), self.algebra.field().control());
        let Some(fibre) = Fibre::new(&self.algebra, &basis.operators(&self.algebra), &series, &self.grading) else {
            return Ok(powers.finish());
        };
        powers.within(fibre.work() / WORK_PER_TERM).map_or_else(|| fibre.minimal_polynomial(), Ok)
    }
}

/// The roots with their multiplicities, ascending. By Kashiwara's theorem, all roots of a b-function are rational.
pub fn roots<F: Field>(field: &F, mut polynomial: Vec<F::Elem>) -> Result<Vec<(Fraction, usize)>> {
    let mut roots = Vec::new();
    for root in field.rational_roots(&polynomial) {
        let multiplicity = field.rational(&root).map(|root| univariate::remove_root(field, &mut polynomial, &root));
        roots.extend(to_fraction(&root).zip(multiplicity));
    }
    verify(polynomial.len() == 1, "a b-function has a root that is not rational")?;
    roots.sort_unstable();
    Ok(roots)
}
