//! A coefficient field as a tower of extensions, and what each kind of extension must provide.

use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::AtomicIsize;

use super::embedding::KnownWords;
use super::number::{Compound, Quotient};
use super::prime::PrimeField;
use super::{Number, Place, Polynomial, PolynomialRing};
use crate::arith::{Random, Zp};
use crate::error::{Error, Result};
use crate::poly::{BlockKind, MAX_VARIABLES, MonomialOrder, Poly};

/// The values of a computation when the generators take the given residues.
pub type Sampler<'a> = &'a mut dyn FnMut(&[u64]) -> Result<Vec<u64>>;

/// One extension of a tower. `ring` is always that of the polynomials in its generators, over the field beneath.
pub trait ExtensionKind: Debug + Send + Sync {
    fn add(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient;
    fn mul(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient;
    /// The element that a quotient of any two polynomials stands for, unless it divides by zero.
    fn quotient(&self, ring: &PolynomialRing, numerator: Polynomial, denominator: &Polynomial) -> Option<Quotient>;

    /// The minimal polynomial of the generator, as it was given, or `None` if the generators are transcendental.
    fn relation(&self) -> Option<&Polynomial>;

    /// The element as Singular prints it, if that is not a quotient in brackets.
    fn as_power(&self, _: &PolynomialRing, _: &Quotient) -> Option<Polynomial> {
        None
    }

    /// The field as Singular names it, from the name of the field beneath and those of the generators.
    fn describe(&self, ring: &PolynomialRing, base: &str, names: &[String]) -> String;

    /// Residues for the generators that extend a place of the field beneath, if there are any.
    fn point(&self, ring: &PolynomialRing, place: &Place<Zp>, random: &mut Random) -> Option<Vec<u64>>;

    /// Whether [`interpolate`](Self::interpolate) is worth its cost, and works modulo enough primes.
    fn can_interpolate(&self, ring: &PolynomialRing) -> bool;
    /// Whether [`interpolate`](Self::interpolate) works modulo this prime.
    fn suits(&self, ring: &PolynomialRing, field: &Zp) -> bool;
    /// A vector of elements from its values at points: a monic common denominator, and then the numerators.
    fn interpolate(&self, ring: &PolynomialRing, field: &Zp, sample: Sampler<'_>) -> Result<Vec<Poly<u64>>>;
}

/// One step of a tower of fields: some generators, and the arithmetic that they follow.
#[derive(Debug)]
pub struct Extension {
    pub names: Vec<String>,
    /// The polynomials in the generators over the field beneath, ordered lexicographically.
    pub ring: PolynomialRing,
    pub kind: Box<dyn ExtensionKind>,
}

/// A prime field with a tower of extensions.
#[derive(Clone, Debug)]
pub struct CoefficientField {
    pub(super) prime: PrimeField,
    pub(super) extensions: Vec<Arc<Extension>>,
    /// The work that may still go into cancelling fractions, if that is bounded.
    pub(super) patience: Option<Arc<AtomicIsize>>,
    pub(super) known_words: KnownWords,
}

impl CoefficientField {
    /// The ring of polynomials over this field in `count` new generators, ordered lexicographically.
    pub fn generator_ring(&self, count: usize) -> PolynomialRing {
        let lexicographic = BlockKind::from_name("lp").expect("lp is an ordering");
        PolynomialRing::new(self, MonomialOrder::new([(lexicographic, vec![1; count])]))
    }

    pub(super) fn extended(&self, names: &[String], kind: impl ExtensionKind + 'static) -> Result<Self> {
        if self.names().len() + names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("a field has at most {MAX_VARIABLES} parameters")));
        }
        let ring = self.generator_ring(names.len());
        Ok(self.with_extension(Extension { names: names.to_vec(), ring, kind: Box::new(kind) }))
    }
}

impl Extension {
    fn level(&self) -> usize {
        self.ring.field.extensions().len()
    }

    /// An element as a quotient of polynomials in the generators of this extension. An element of a field beneath gives
    /// a constant.
    pub fn split<'n>(&self, number: &'n Number) -> Cow<'n, Quotient> {
        match number {
            Number::Compound(compound) if compound.level == self.level() => Cow::Borrowed(&compound.quotient),
            _ => Cow::Owned(Quotient { numerator: self.ring.constant(number.clone()), denominator: self.ring.one() }),
        }
    }

    /// The inverse of [`split`](Self::split).
    pub fn join(&self, quotient: Quotient) -> Number {
        if quotient.numerator.is_constant() && quotient.denominator.is_constant() {
            return quotient.numerator.value_at_origin();
        }
        Number::Compound(Arc::new(Compound { level: self.level(), quotient }))
    }

    /// The quotient of two polynomials in the generators, unless it divides by zero.
    pub fn ratio(&self, numerator: Polynomial, denominator: &Polynomial) -> Option<Number> {
        self.kind.quotient(&self.ring, numerator, denominator).map(|quotient| self.join(quotient))
    }

    /// The value of a polynomial in the generators.
    pub fn value(&self, poly: Polynomial) -> Number {
        self.ratio(poly, &self.ring.one()).expect("one is not zero")
    }

    /// The same, for a polynomial of lower degree than the minimal polynomial, if there is one.
    pub fn reduced_value(&self, numerator: Polynomial) -> Number {
        self.join(Quotient { numerator, denominator: self.ring.one() })
    }

    /// The least common multiple of the denominators.
    pub fn common_denominator<'n>(&self, numbers: impl IntoIterator<Item = &'n Number>) -> Polynomial {
        numbers.into_iter().fold(self.ring.one(), |common, number| {
            let denominator = &self.split(number).denominator;
            if denominator.is_constant() {
                common
            } else {
                self.ring.mul(&common, &self.ring.without_gcd(denominator, &common)[0])
            }
        })
    }

    /// The polynomial `number`·`multiple`, where `multiple` is a multiple of the denominator of `number`.
    pub fn times(&self, number: &Number, multiple: &Polynomial) -> Polynomial {
        if number.height() <= self.level() {
            return self.ring.scale(multiple, number);
        }
        let Quotient { numerator, denominator } = &*self.split(number);
        if multiple == denominator {
            return numerator.clone();
        }
        self.ring.mul(numerator, &self.ring.quotient(multiple, denominator))
    }
}
