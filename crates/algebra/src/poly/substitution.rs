//! The substitution of polynomials for variables, by Horner's rule in one variable after the other.

use rustc_hash::FxHashMap;

use super::{Monomial, Poly, PolyRing};
use crate::arith::{Field, univariate};
use crate::memory;
use crate::sorting::Sorting;

/// Where a step of Horner's rule needs a lower power of an image than this, it multiplies by the image repeatedly.
const SHORT_GAP: u32 = 4;

struct Horner<'a, F: Field> {
    ring: &'a PolyRing<F>,
    images: &'a [Poly<F::Elem>],
    /// The powers of images that have been needed, by variable and exponent.
    powers: FxHashMap<(usize, u32), Poly<F::Elem>>,
}

impl<F: Field> PolyRing<F> {
    /// The polynomial whose value at x is that of the given one at x + point.
    pub fn translate(&self, poly: &Poly<F::Elem>, point: &[F::Elem]) -> Poly<F::Elem> {
        let shifted = |poly: Poly<F::Elem>, (variable, offset): (usize, &F::Elem)| {
            self.sum(self.gather(&poly, variable).into_iter().map(|(monomial, dense)| {
                self.spread(&univariate::translated(&self.field, &dense, offset), variable, &monomial)
            }))
        };
        point.iter().enumerate().filter(|(_, offset)| !self.field.is_zero(offset)).fold(poly.clone(), shifted)
    }

    /// Puts `images[i]`, a polynomial of this ring, for the i-th variable of `poly`. Components stay.
    pub fn substitute(&self, poly: &Poly<F::Elem>, images: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        let mut horner = Horner { ring: self, images, powers: FxHashMap::default() };
        if !self.commute(&Vec::from_iter(images)) {
            return self.sum(poly.terms().iter().map(|term| horner.ordered_image(term)));
        }
        let mut nested = Vec::from_iter((0..images.len()).filter(|&variable| images[variable].len() > 1));
        nested.retain(|&variable| poly.monomials().any(|monomial| monomial.exponents()[variable] > 0));
        // The outermost variable takes the fewest products.
        nested.sort_stably_by_key(|&variable| std::cmp::Reverse(images[variable].len()));
        horner.value(&mut memory::collect(poly.terms()), &nested)
    }
}

impl<F: Field> Horner<'_, F> {
    /// The image of some terms, without their powers of the variables that an outer level has dealt with.
    fn value(&mut self, terms: &mut [&(Monomial, F::Elem)], nested: &[usize]) -> Poly<F::Elem> {
        let Some((&variable, inner)) = nested.split_first() else {
            return self.ring.collect(terms.iter().filter_map(|term| self.image_under_terms(term)));
        };
        let exponent = |term: &(Monomial, F::Elem)| term.0.exponents()[variable];
        terms.sort_stably_by(|a, b| exponent(b).cmp(&exponent(a)));
        let (mut sum, mut last) = (Poly::zero(), 0u32);
        for group in terms.chunk_by_mut(|a, b| exponent(a) == exponent(b)) {
            let gap = last.saturating_sub(exponent(group[0]));
            last = exponent(group[0]);
            let coefficient = self.value(group, inner);
            sum = self.step(sum, variable, gap, coefficient);
        }
        self.step(sum, variable, last, Poly::zero())
    }

    /// `sum·imageᵍᵃᵖ + addend`.
    fn step(&mut self, sum: Poly<F::Elem>, variable: usize, gap: u32, addend: Poly<F::Elem>) -> Poly<F::Elem> {
        let (ring, image) = (self.ring, &self.images[variable]);
        match gap {
            _ if sum.is_zero() => addend,
            0 => ring.add(sum, &addend),
            1..SHORT_GAP => {
                let sum = (1..gap).fold(sum, |product, _| ring.mul(&product, image));
                ring.sum_of_products([(&sum, image), (&addend, &ring.one())])
            }
            _ => ring.sum_of_products([(&sum, self.power(variable, gap)), (&addend, &ring.one())]),
        }
    }

    fn power(&mut self, variable: usize, exponent: u32) -> &Poly<F::Elem> {
        self.powers.entry((variable, exponent)).or_insert_with(|| self.ring.pow(&self.images[variable], exponent))
    }

    /// The image of a term under those images that are single terms, or `None` if one of its variables goes to zero.
    fn image_under_terms(&self, (monomial, coefficient): &(Monomial, F::Elem)) -> Option<(Monomial, F::Elem)> {
        let field = &self.ring.field;
        let mut image = Monomial::one(self.ring.variables()).in_component(monomial.component);
        let mut coefficient = coefficient.clone();
        for variable in monomial.support().filter(|&variable| self.images[variable].len() <= 1) {
            let (power, factor) = self.images[variable].lead()?;
            let exponent = monomial.exponents()[variable];
            image.multiply_by_power(power, exponent);
            if *factor != field.one() {
                coefficient = field.mul(&coefficient, &field.pow(factor, exponent.into()));
            }
        }
        Some((image, coefficient))
    }

    /// The image of a term with the factors in the order of their variables, for images that do not commute.
    fn ordered_image(&mut self, (monomial, coefficient): &(Monomial, F::Elem)) -> Poly<F::Elem> {
        let ring = self.ring;
        let times = |product, variable: usize| ring.mul(&product, self.power(variable, monomial.exponents()[variable]));
        monomial.support().fold(ring.constant(coefficient.clone()), times).in_component(monomial.component as usize)
    }
}
