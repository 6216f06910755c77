//! The singular points of an operator, and the exponents at each, which are the roots of the indicial polynomials.
//!
//! An operator of periods has only regular singular points, by Griffiths' theorem, and rational exponents, by the
//! monodromy theorem. Both are checked.

use algebra::arith::{Field, Fraction, Mode, Rational, image, to_fraction, univariate};
use algebra::error::{Error, Result, verify};
use algebra::field::modular::{self, Computation};
use algebra::field::{Number, Place, Polynomial};

use crate::operator::Operator;

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    Zero,
    /// The roots of an irreducible polynomial, other than t.
    Roots(Polynomial),
    Infinity,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub location: Location,
    /// Ascending, with repetitions.
    pub exponents: Vec<Fraction>,
    /// The order of the leading coefficient there. It is positive at a singular point, and can be zero only at 0 and ∞.
    pub multiplicity: usize,
}

/// The differential equation of some periods.
pub struct Equation {
    pub operator: Operator,
    /// The name of t.
    pub variable: String,
    pub points: Vec<Point>,
    /// Whether it is known that no operator of lower order will do.
    pub is_least: bool,
}

impl Equation {
    pub fn singular_points(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| point.multiplicity > 0)
    }
}

impl Operator {
    /// The points 0 and ∞, and between them all other singular points. Some of these may be apparent.
    pub fn points(&self, mode: Mode) -> Result<Vec<Point>> {
        let line = self.field.generator_ring(1);
        let mut factors = line.factors(&line.polynomial(self.coefficients.row(self.order())));
        factors.sort_by_key(|factor| factor.poly.degree_in(0));
        let at_zero = |operator: &Self| Expansion {
            coefficients: operator.by_derivatives(),
            at: vec![Number::ZERO, Number::ONE],
        };
        let by_derivatives = self.by_derivatives();
        let others = factors
            .iter()
            .map(|factor| Expansion { coefficients: by_derivatives.clone(), at: line.to_dense(&factor.poly) });
        let expansions =
            Vec::from_iter([at_zero(self)].into_iter().chain(others).chain([at_zero(&self.at_infinity())]));
        let others = factors.into_iter().map(|factor| Location::Roots(factor.poly));
        let locations = [Location::Zero].into_iter().chain(others).chain([Location::Infinity]);
        let point = |(location, (exponents, multiplicity))| Point { location, exponents, multiplicity };
        Ok(locations.zip(modular::decide(&Expansions(expansions), &self.field, mode)?).map(point).collect())
    }
}

/// An operator by its coefficients of the powers of d/dt, near the roots of an irreducible polynomial.
#[derive(Hash)]
struct Expansion {
    coefficients: Vec<Vec<Number>>,
    at: Vec<Number>,
}

#[derive(Hash)]
struct Expansions(Vec<Expansion>);

impl Computation for Expansions {
    /// For each expansion, the exponents and the order of the leading coefficient.
    type Shape = Vec<(Vec<Fraction>, usize)>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        Ok((self.0.iter().map(|expansion| expansion.exponents(place)).collect::<Result<_>>()?, Vec::new()))
    }
}

impl Expansion {
    fn exponents<F: Field>(&self, place: &Place<F>) -> Result<(Vec<Fraction>, usize)> {
        let field = &place.field;
        let modulus = univariate::monic(field, place.numbers(&self.at)?);
        let local = |poly: &Vec<Number>| Ok(leading_term(field, place.numbers(poly)?, &modulus));
        let terms: Vec<Option<Term<F::Elem>>> = self.coefficients.iter().map(local).collect::<Result<_>>()?;
        let (order, irregular) =
            (terms.len() - 1, || Error::inconsistent("a singular point of the operator is irregular"));
        let lead = terms[order].as_ref().ok_or_else(irregular)?;
        // Horner's rule for Σ cₖ·ρ(ρ − 1)⋯(ρ − k + 1), where the terms with the pole order r − k give the cₖ.
        let mut indicial = Vec::new();
        for (k, term) in terms.iter().enumerate().rev() {
            indicial = univariate::mul(field, &indicial, &[field.integer(-(k as i64)), field.one()]);
            let Some(term) = term.as_ref().filter(|term| term.order + order <= lead.order + k) else { continue };
            let ratio = field.div(&term.value[term.value.len() - 1], &lead.value[lead.value.len() - 1]);
            let is_multiple = univariate::add_scaled(field, Vec::new(), &ratio, &lead.value) == term.value;
            verify(term.order + order == lead.order + k && is_multiple, "an exponent of the operator is not rational")?;
            indicial = univariate::add_scaled(field, indicial, &ratio, &[field.one()]);
        }
        Ok((rational_roots(field, indicial)?, lead.order))
    }
}

/// The leading term `value`·(t − α)^`order` at a root α of a polynomial. The value is a polynomial in α.
struct Term<E> {
    order: usize,
    value: Vec<E>,
}

fn leading_term<F: Field>(field: &F, poly: Vec<F::Elem>, modulus: &[F::Elem]) -> Option<Term<F::Elem>> {
    let mut rest = Some(univariate::trimmed(field, poly)).filter(|poly| !poly.is_empty())?;
    let slope = univariate::derivative(field, modulus);
    let mut scale = vec![field.one()];
    for order in 0.. {
        let (quotient, remainder) = univariate::div_rem(field, rest, modulus);
        if !field.is_zero_row(&remainder) {
            return Some(Term { order, value: univariate::mul_modulo(field, &remainder, &scale, modulus) });
        }
        (rest, scale) = (quotient, univariate::mul_modulo(field, &scale, &slope, modulus));
    }
    None
}

/// All roots, which must be rational.
fn rational_roots<F: Field>(field: &F, mut poly: Vec<F::Elem>) -> Result<Vec<Fraction>> {
    let mut roots = Vec::new();
    let candidates: Vec<Rational> = field.rational_roots(&poly);
    for root in &candidates {
        let count = univariate::remove_root(field, &mut poly, &image(field, root)?);
        roots.extend(to_fraction(root).into_iter().flat_map(|root| std::iter::repeat_n(root, count)));
    }
    roots.sort_unstable();
    verify(poly.len() == 1, "an exponent of the operator is not rational").and(Ok(roots))
}
