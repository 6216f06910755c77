//! The field K[a]/(m) for an irreducible polynomial m over any field K.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::convolution::{self, Coded, Product};
use super::factor::finite;
use super::{Field, Random, Rational, Ring, Term, univariate};
use crate::control::Control;
use crate::error::Error;
use crate::memory;

/// Up to this degree, a product is formed without the row operations of the base.
const SMALL_DEGREE: usize = 8;

/// A dense polynomial of lower degree than the modulus, without trailing zeros.
type Element<F> = SmallVec<[<F as Ring>::Elem; 6]>;

#[derive(Clone, Debug)]
pub struct AlgebraicExtension<F: Field> {
    base: F,
    modulus: Arc<[F::Elem]>,
}

impl<F: Field> AlgebraicExtension<F> {
    /// The modulus should be irreducible. If it is only squarefree, the result is a product of fields, which serves as
    /// one until a zero divisor is inverted. That aborts the computation.
    pub fn new(base: &F, modulus: Vec<F::Elem>) -> Self {
        Self { base: base.clone(), modulus: univariate::monic(base, modulus).into() }
    }

    /// Some extension of this degree of a finite field.
    pub fn of_degree(base: &F, degree: usize) -> Self {
        let mut random = Random::default();
        let mut coefficient = || base.random(&mut random, base.characteristic());
        let mut candidates = std::iter::repeat_with(|| (0..degree).map(|_| coefficient()).chain([base.one()]).collect());
        let is_irreducible = |modulus: &Vec<F::Elem>| {
            univariate::is_squarefree(base, modulus) && finite::factor_degrees(base, modulus).len() == 1
        };
        Self::new(base, candidates.find(is_irreducible).expect("the candidates do not end"))
    }

    pub fn base(&self) -> &F {
        &self.base
    }

    /// The monic minimal polynomial of the generator.
    pub fn modulus(&self) -> &[F::Elem] {
        &self.modulus
    }

    /// The dimension over the base.
    fn dimension(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The value of any polynomial at the generator.
    pub fn reduce(&self, polynomial: Vec<F::Elem>) -> Element<F> {
        univariate::div_rem(&self.base, polynomial, &self.modulus).1.into_iter().collect()
    }

    /// The element with these coordinates.
    pub fn trimmed(&self, mut coordinates: Element<F>) -> Element<F> {
        while coordinates.last().is_some_and(|top| self.base.is_zero(top)) {
            coordinates.pop();
        }
        coordinates
    }

    /// `row += Σ factor·other`. The coordinates of the rows are laid out in planes, one for each power of the
    /// generator, so that the row operations of the base do all the arithmetic.
    fn add_in_planes(&self, row: &mut [Element<F>], terms: &[Term<Element<F>>], rows: &[Element<F>]) {
        let (base, dimension, width) = (&self.base, self.dimension(), row.len());
        let spread = |elements: &[Element<F>], planes: &mut [F::Elem]| {
            for (lane, element) in elements[..width].iter().enumerate() {
                element.iter().enumerate().for_each(|(power, c)| planes[power * width + lane] = c.clone());
            }
        };
        let length = dimension * width;
        let mut planes = memory::filled(base.zero(), terms.len() * length);
        terms.iter().zip(planes.chunks_mut(length)).for_each(|((_, offset), planes)| spread(&rows[*offset..], planes));
        let mut sums = memory::filled(base.zero(), 2 * length - width);
        spread(row, &mut sums);
        let mut factors = Vec::with_capacity(terms.len());
        for power in 0..dimension {
            let coordinates = terms.iter().zip(0..).filter_map(|((c, _), i)| Some((c.get(power)?.clone(), i * length)));
            factors.clear();
            factors.extend(coordinates);
            base.add_combination(&mut sums[power * width..][..length], &factors, &planes);
        }
        for top in (dimension..2 * dimension - 1).rev() {
            let (lower, excess) = sums.split_at_mut(top * width);
            for (power, coefficient) in self.modulus[..dimension].iter().enumerate().filter(|(_, c)| !base.is_zero(c)) {
                base.add_scaled(&mut lower[(top - dimension + power) * width..][..width], &base.neg(coefficient), excess);
            }
        }
        for (lane, entry) in row.iter_mut().enumerate() {
            *entry = self.trimmed(sums[lane..length].iter().step_by(width).cloned().collect());
        }
    }
}

impl<F: Field> Ring for AlgebraicExtension<F> {
    type Elem = Element<F>;

    const STRIP_WIDTH: usize = F::STRIP_WIDTH;

    fn control(&self) -> &Control {
        self.base.control()
    }

    #[inline]
    fn integer(&self, value: i64) -> Self::Elem {
        if value == 0 { SmallVec::new() } else { self.trimmed(smallvec![self.base.integer(value)]) }
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let mut sum = long.clone();
        sum.iter_mut().zip(short).for_each(|(entry, addend)| *entry = self.base.add(entry, addend));
        self.trimmed(sum)
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        a.iter().map(|coordinate| self.base.neg(coordinate)).collect()
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let (base, dimension) = (&self.base, self.dimension());
        if dimension > SMALL_DEGREE || a.is_empty() || b.is_empty() {
            return self.reduce(univariate::mul(base, a, b));
        }
        let coefficient = |power: usize| {
            let first = (power + 1).saturating_sub(b.len());
            base.dot(a[first..].iter().zip(b[..=power - first].iter().rev()))
        };
        let mut product: SmallVec<[F::Elem; 2 * SMALL_DEGREE]> = (0..a.len() + b.len() - 1).map(coefficient).collect();
        while product.len() > dimension {
            let factor = base.neg(&product.pop().expect("the product is too long"));
            let start = product.len() - dimension;
            for (entry, coefficient) in product[start..].iter_mut().zip(&*self.modulus).filter(|(_, c)| !base.is_zero(c)) {
                base.add_product(entry, &factor, coefficient);
            }
        }
        self.trimmed(product.into_iter().collect())
    }

    fn add_scaled(&self, row: &mut [Self::Elem], factor: &Self::Elem, other: &[Self::Elem]) {
        self.add_combination(row, &[(factor.clone(), 0)], other);
    }

    fn add_combination(&self, row: &mut [Self::Elem], terms: &[Term<Self::Elem>], rows: &[Self::Elem]) {
        if row.len() * terms.len() >= 2 * SMALL_DEGREE {
            return terms.chunks(256).for_each(|terms| self.add_in_planes(row, terms, rows));
        }
        for (factor, offset) in terms {
            let addends = row.iter_mut().zip(&rows[*offset..]).filter(|(_, addend)| !addend.is_empty());
            addends.for_each(|(entry, addend)| self.add_product(entry, factor, addend));
        }
    }

    fn convolve(&self, products: &[Product<&Self::Elem>]) -> Vec<Coded<Self::Elem>> {
        let stride = 2 * self.dimension() as i64 - 1;
        let coordinates = convolution::refined(products, stride, |_, &element| convolution::terms_of(&self.base, element));
        let Some(coordinates) = coordinates else { return convolution::termwise(self, products) };
        convolution::coarsened(self.base.convolve(&coordinates), stride, |terms| {
            Some(self.reduce(convolution::to_dense(&self.base, terms.iter().cloned()))).filter(|sum| !sum.is_empty())
        })
    }
}

impl<F: Field> Field for AlgebraicExtension<F> {
    fn characteristic(&self) -> u64 {
        self.base.characteristic()
    }

    fn degree(&self) -> usize {
        self.base.degree() * self.dimension()
    }

    fn inv(&self, a: &Self::Elem) -> Self::Elem {
        if let [constant] = &a[..] {
            return smallvec![self.base.inv(constant)];
        }
        let inverse = univariate::inverse_modulo(&self.base, a, &self.modulus);
        let zero_divisor = || Control::abort(Error::inconsistent("the prime divides the norm of a number"));
        inverse.unwrap_or_else(zero_divisor).into_iter().collect()
    }

    fn rational(&self, number: &Rational) -> Option<Self::Elem> {
        self.base.rational(number).map(|element| self.trimmed(smallvec![element]))
    }

    /// The rational roots are the common roots of the polynomial's coordinates over the base.
    fn rational_roots(&self, polynomial: &[Self::Elem]) -> Vec<Rational> {
        let coordinate = |index: usize| {
            let coefficients =
                polynomial.iter().map(|coefficient| coefficient.get(index).cloned().unwrap_or(self.base.zero()));
            univariate::trimmed(&self.base, coefficients.collect())
        };
        let common =
            (0..self.dimension()).fold(Vec::new(), |common, index| univariate::gcd(&self.base, &common, &coordinate(index)));
        self.base.rational_roots(&common)
    }

    fn random(&self, random: &mut Random, choices: u64) -> Self::Elem {
        self.trimmed((0..self.dimension()).map(|_| self.base.random(random, choices)).collect())
    }
}
