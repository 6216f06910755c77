//! A root of an irreducible polynomial.

use std::sync::OnceLock;

use super::extension::{ExtensionKind, Sampler};
use super::galois::Logarithms;
use super::number::Quotient;
use super::{CoefficientField, Number, Place, Polynomial, PolynomialRing, Spelling, Writer};
use crate::arith::{Nodes, Random, Ring, Zp, primes_for, roots_modulo_prime, univariate};
use crate::error::{Error, Result};
use crate::poly::{Poly, PolyRing};

/// Interpolation needs primes with all the roots. They are frequent enough if two of this many are such.
const TRIED_PRIMES: usize = 256;
/// The arithmetic is dense and quadratic in the degree.
const MAX_DEGREE: u32 = 10_000;

#[derive(Debug)]
pub(super) struct Algebraic {
    relation: Polynomial,
    /// The monic multiple of the relation.
    modulus: Vec<Number>,
    splits_often: OnceLock<bool>,
    /// For a field whose elements are written as powers of the generator.
    logarithms: Option<Logarithms>,
}

impl CoefficientField {
    /// This field with a root of a polynomial of `generator_ring(1)`, which must be irreducible.
    pub fn with_root(&self, name: &str, relation: &Polynomial) -> Result<Self> {
        let ring = self.generator_ring(1);
        let names = [name.to_owned()];
        match relation.degree_in(0) {
            0 => return Err(Error::invalid("the minimal polynomial must not be constant")),
            1..=MAX_DEGREE => {}
            _ => return Err(Error::limit(format!("the minimal polynomial has a degree above {MAX_DEGREE}"))),
        }
        let factors = ring.factors(relation);
        if factors.len() > 1 || factors[0].multiplicity > 1 {
            let factor = Writer::new(Spelling::Plain, self, &names).polynomial(&factors[0].poly);
            let over =
                if self.is_prime_field() { String::new() } else { format!(" beside {}", self.names().join(", ")) };
            return Err(Error::invalid(format!(
                "the minimal polynomial is reducible{over}: it has the factor {factor}"
            )));
        }
        self.with_irreducible(name, relation)
    }

    /// The same, for a polynomial that is known to be irreducible.
    pub fn with_irreducible(&self, name: &str, relation: &Polynomial) -> Result<Self> {
        self.extended(&[name.to_owned()], Algebraic::new(self, relation, None))
    }

    /// The field with a relation for its only parameter. The relation is the numerator of an element.
    pub fn with_minimal_polynomial(&self, relation: &Number) -> Result<Self> {
        let top = self.top().filter(|top| top.names.len() == 1 && top.kind.relation().is_none());
        let top =
            top.ok_or_else(|| Error::invalid("a minimal polynomial needs a field with just one free parameter"))?;
        if !top.split(relation).denominator.is_constant() {
            return Err(Error::invalid("the minimal polynomial must not divide by the parameter"));
        }
        top.ring.field.with_root(&top.names[0], &top.integral(relation)[0])
    }
}

impl Algebraic {
    pub fn new(base: &CoefficientField, relation: &Polynomial, logarithms: Option<Logarithms>) -> Self {
        let modulus = univariate::monic(base, base.generator_ring(1).to_dense(relation));
        Self { relation: relation.clone(), modulus, splits_often: OnceLock::new(), logarithms }
    }

    fn element(ring: &PolynomialRing, dense: &[Number]) -> Quotient {
        Quotient { numerator: ring.polynomial(dense), denominator: ring.one() }
    }

    fn roots(&self, place: &Place<Zp>) -> Vec<u64> {
        let image: Result<Vec<u64>> = self.modulus.iter().map(|coefficient| place.number(coefficient)).collect();
        image.map(|image| roots_modulo_prime(&place.field, &image)).unwrap_or_default()
    }
}

impl ExtensionKind for Algebraic {
    fn add(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient {
        Quotient { numerator: ring.add(a.numerator.clone(), &b.numerator), denominator: ring.one() }
    }

    fn mul(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient {
        let [a, b] = [a, b].map(|factor| ring.to_dense(&factor.numerator));
        Self::element(ring, &univariate::mul_modulo(&ring.field, &a, &b, &self.modulus))
    }

    fn quotient(&self, ring: &PolynomialRing, numerator: Polynomial, denominator: &Polynomial) -> Option<Quotient> {
        let field = &ring.field;
        let reduced = |poly: &Polynomial| univariate::div_rem(field, ring.to_dense(poly), &self.modulus).1;
        let divisor = Some(reduced(denominator)).filter(|divisor| !divisor.is_empty())?;
        let inverse = univariate::inverse_modulo(field, &divisor, &self.modulus);
        Some(Self::element(ring, &univariate::mul_modulo(field, &reduced(&numerator), &inverse, &self.modulus)))
    }

    fn relation(&self) -> Option<&Polynomial> {
        Some(&self.relation)
    }

    fn as_power(&self, ring: &PolynomialRing, element: &Quotient) -> Option<Polynomial> {
        Some(ring.pow(&ring.variable(0), self.logarithms.as_ref()?.of(&element.numerator)))
    }

    fn describe(&self, ring: &PolynomialRing, base: &str, names: &[String]) -> String {
        if let Some(logarithms) = &self.logarithms {
            return format!("ZZ/{}[{}]", logarithms.size(), names[0]);
        }
        let spelling = if names[0].len() == 1 { Spelling::Short } else { Spelling::Long };
        format!("{base}[{}]/({})", names[0], Writer::new(spelling, &ring.field, names).polynomial(&self.relation))
    }

    fn point(&self, _: &PolynomialRing, place: &Place<Zp>, _: &mut Random) -> Option<Vec<u64>> {
        self.roots(place).first().map(|&root| vec![root])
    }

    fn can_interpolate(&self, ring: &PolynomialRing) -> bool {
        let fields = || primes_for(&self.relation).take(TRIED_PRIMES).map(|prime| Zp::new(prime, ring.field.control()));
        *self.splits_often.get_or_init(|| fields().filter(|field| self.suits(ring, field)).nth(1).is_some())
    }

    fn suits(&self, _: &PolynomialRing, field: &Zp) -> bool {
        self.roots(&Place::of_prime_field(field)).len() + 1 == self.modulus.len()
    }

    /// An element is the polynomial that has its conjugates as the values at the roots.
    fn interpolate(&self, ring: &PolynomialRing, field: &Zp, sample: Sampler<'_>) -> Result<Vec<Poly<u64>>> {
        let ring = PolyRing::new(field, ring.order.clone());
        let roots = self.roots(&Place::of_prime_field(field));
        let rows: Vec<Vec<u64>> = roots.iter().map(|&root| sample(&[root])).collect::<Result<_>>()?;
        let numerators = Nodes::new(field, &roots).interpolate(&rows);
        Ok([ring.one()].into_iter().chain(numerators.iter().map(|dense| ring.polynomial(dense))).collect())
    }
}
