//! The traits that every algorithm is written over. A ring is a value; its elements are plain data.

use std::fmt::Debug;
use std::ops::Range;

use super::convolution::{self, Coded, Product};
use super::{Random, Rational, univariate};
use crate::control::Control;

/// A coefficient, and the offset of the row that it multiplies in a flat array of rows.
pub type Term<E> = (E, usize);

/// A commutative ring, with the row operations that carry the vector code.
pub trait Ring: Clone + Send + Sync {
    type Elem: Clone + Debug + Send + Sync + 'static;

    /// The longest row that is worth handling in one piece. Where each entry is costly, rows are best
    /// cut short and shared among threads.
    const STRIP_WIDTH: usize = 2;

    /// About how many multiply-adds of a vector kernel take as long as one in this ring.
    const COST: usize = 1 << 10;
    /// Whether the arithmetic outweighs all effects of the cache.
    const IS_COSTLY: bool = Self::COST > 16;
    /// Whether an element has several words, and a product takes about as long as a copy.
    const IS_WIDE: bool = Self::COST > 1 && !Self::IS_COSTLY;

    fn control(&self) -> &Control;
    fn integer(&self, value: i64) -> Self::Elem;
    fn is_zero(&self, a: &Self::Elem) -> bool;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// About how many machine words an element takes. Budgets of work are counted in these.
    fn words(&self, _: &Self::Elem) -> usize {
        1
    }

    fn zero(&self) -> Self::Elem {
        self.integer(0)
    }

    fn one(&self) -> Self::Elem {
        self.integer(1)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    /// `sum += a·b`.
    #[inline]
    fn add_product(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// The sum of some products. Modular rings reduce once, at the end.
    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem {
        let mut sum = self.zero();
        pairs.for_each(|(a, b)| self.add_product(&mut sum, a, b));
        sum
    }

    fn pow(&self, base: &Self::Elem, exponent: u64) -> Self::Elem {
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }

    /// The sum of some products of sparse polynomials.
    fn convolve(&self, products: &[Product<&Self::Elem>]) -> Vec<Coded<Self::Elem>> {
        convolution::termwise(self, products)
    }

    /// The product of two dense polynomials that have at least one coefficient. It may end in zeros.
    fn dense_product(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem> {
        match a.len().min(b.len()) {
            ..4 => univariate::schoolbook(self, a, b),
            _ => convolution::dense_product(self, a, b),
        }
    }

    fn is_zero_row(&self, row: &[Self::Elem]) -> bool {
        row.iter().all(|entry| self.is_zero(entry))
    }

    fn scale(&self, row: &mut [Self::Elem], factor: &Self::Elem) {
        for entry in row.iter_mut().filter(|entry| !self.is_zero(entry)) {
            *entry = self.mul(entry, factor);
        }
    }

    /// Multiplies each entry by its own factor.
    fn scale_each(&self, row: &mut [Self::Elem], factors: &[Self::Elem]) {
        for (entry, factor) in row.iter_mut().zip(factors).filter(|(entry, _)| !self.is_zero(entry)) {
            *entry = self.mul(entry, factor);
        }
    }

    /// The shortest range outside which a row is zero.
    fn support(&self, row: &[Self::Elem]) -> Range<usize> {
        let is_nonzero = |entry: &Self::Elem| !self.is_zero(entry);
        row.iter().position(is_nonzero).unwrap_or(0)..row.iter().rposition(is_nonzero).map_or(0, |last| last + 1)
    }

    /// `row += factor·other`, over the length of `row`.
    fn add_scaled(&self, row: &mut [Self::Elem], factor: &Self::Elem, other: &[Self::Elem]) {
        self.control().check();
        for (entry, addend) in row.iter_mut().zip(other).filter(|(_, addend)| !self.is_zero(addend)) {
            self.add_product(entry, factor, addend);
        }
    }

    /// `row += Σ factor·rows[offset..]` over all terms. Modular rings reduce once, at the end.
    fn add_combination(&self, row: &mut [Self::Elem], terms: &[Term<Self::Elem>], rows: &[Self::Elem]) {
        for (factor, offset) in terms {
            self.add_scaled(row, factor, &rows[*offset..]);
        }
    }

    /// [`Self::add_combination`] for the terms that `find` gives for some items. It copies no factor, and so suits
    /// a ring that [is wide](Self::IS_WIDE).
    fn add_found_terms<'a, T>(
        &self,
        row: &mut [Self::Elem],
        items: &'a [T],
        find: impl Fn(&'a T) -> Term<&'a Self::Elem>,
        rows: &[Self::Elem],
    ) {
        items.iter().map(find).for_each(|(factor, offset)| self.add_scaled(row, factor, &rows[offset..]));
    }
}

/// A field that ℚ, or most of it, maps to.
pub trait Field: Ring<Elem: PartialEq> {
    fn characteristic(&self) -> u64;

    /// The inverse of a nonzero element.
    fn inv(&self, a: &Self::Elem) -> Self::Elem;

    /// The image of a rational number, unless the characteristic divides its denominator.
    fn rational(&self, number: &Rational) -> Option<Self::Elem>;

    /// The way back, if this is ℚ itself.
    fn exact_value<'a>(&self, _: &'a Self::Elem) -> Option<&'a Rational> {
        None
    }

    /// The distinct rational numbers whose images are roots of a nonzero polynomial.
    /// A prime field finds those of small height.
    fn rational_roots(&self, polynomial: &[Self::Elem]) -> Vec<Rational>;

    /// The dimension over the prime field.
    fn degree(&self) -> usize {
        1
    }

    /// An element whose coordinates over the prime field are drawn from this many integers around zero.
    fn random(&self, random: &mut Random, choices: u64) -> Self::Elem {
        self.integer(random.below(choices) as i64 - (choices / 2) as i64)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.mul(a, &self.inv(b))
    }

    /// Inverts every nonzero entry.
    fn invert_all(&self, row: &mut [Self::Elem]) {
        for entry in row.iter_mut().filter(|entry| !self.is_zero(entry)) {
            *entry = self.inv(entry);
        }
    }
}
