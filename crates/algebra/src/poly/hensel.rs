//! From the factors of a polynomial on a line to its true factors, by Hensel's lemma.
//!
//! The line is the axis of one variable x. The monic factors on it extend to power series in the other
//! variables, degree by degree, and a true factor is a product of some of these.

use super::Factorable;
use super::{Monomial, Poly, PolyRing};
use crate::arith::{recombine, univariate};
use crate::sorting::Sorting;

/// The parts of a power series by their degree in the variables other than x.
type Series<E> = Vec<Poly<E>>;

/// A true factor, and its monic restriction to the axis.
pub struct Found<E> {
    pub factor: Poly<E>,
    pub on_axis: Vec<E>,
}

pub struct Hensel<'a, F: Factorable> {
    pub ring: &'a PolyRing<F>,
    pub x: usize,
}

impl<F: Factorable> Hensel<'_, F> {
    /// The irreducible factors of f. Every factor of f must involve x. On the axis, f must keep its degree in x, and
    /// `on_axis` must be its pairwise coprime monic factors there.
    pub fn factors(&self, f: &Poly<F::Elem>, on_axis: &[Vec<F::Elem>]) -> Vec<Found<F::Elem>> {
        let ring = self.ring;
        let height = |monomial: &Monomial| monomial.degree() - i64::from(monomial.exponents()[self.x]);
        // The series are lifted one degree past the degree of f in the other variables. A true factor has no terms in
        // that degree, which exposes false products.
        let length = f.monomials().map(height).max().unwrap_or(0) + 2;
        let parts = |poly: &Poly<F::Elem>| (0..length).map(|k| poly.filter(|monomial| height(monomial) == k)).collect();
        let lead: Series<F::Elem> = parts(&ring.coefficient_at(f, self.x, f.degree_in(self.x)));
        let lifted = self.lift(&parts(f), &lead, on_axis);
        let last = length as usize - 1;
        let overflow_of_trace = |(factor, start): (&Series<F::Elem>, &Vec<F::Elem>)| {
            let trace: Series<F::Elem> =
                factor.iter().map(|part| ring.coefficient_at(part, self.x, start.len() as u32 - 2)).collect();
            self.part_of_product(&lead, &trace, last)
        };
        let overflows: Vec<Poly<F::Elem>> = lifted.iter().zip(on_axis).map(overflow_of_trace).collect();
        let restriction = |subset: &[usize]| {
            subset
                .iter()
                .fold(vec![ring.field.one()], |product, &i| univariate::mul(&ring.field, &product, &on_axis[i]))
        };

        let mut rest = f.clone();
        let mut found = Vec::new();
        let left = recombine(on_axis.len(), |subset| {
            if !ring.sum(subset.iter().map(|&index| overflows[index].clone())).is_zero() {
                return false;
            }
            let times = |product: Series<F::Elem>, &index: &usize| {
                (0..=last).map(|k| self.part_of_product(&product, &lifted[index], k)).collect()
            };
            let product = subset.iter().fold(lead.clone(), times);
            if !product[last].is_zero() {
                return false;
            }
            let factor = self.primitive_part(&ring.sum(product));
            let Some(quotient) = ring.exact_quotient(&rest, &factor) else { return false };
            rest = quotient;
            found.push(Found { factor, on_axis: restriction(subset) });
            true
        });
        found.push(Found { factor: rest, on_axis: restriction(&left) });
        found
    }

    fn part_of_product(&self, a: &[Poly<F::Elem>], b: &[Poly<F::Elem>], degree: usize) -> Poly<F::Elem> {
        self.ring.sum_of_products((0..=degree).filter_map(|i| a.get(i).zip(b.get(degree - i))))
    }

    /// The monic series uᵢ with f = lead·Π uᵢ.
    fn lift(&self, f: &Series<F::Elem>, lead: &Series<F::Elem>, on_axis: &[Vec<F::Elem>]) -> Vec<Series<F::Elem>> {
        let ring = self.ring;
        let field = &ring.field;
        let one = Monomial::one(ring.variables());
        let cofactors = univariate::partial_fractions(field, &ring.gather(&f[0], self.x)[0].1, on_axis);
        let mut factors: Vec<Series<F::Elem>> =
            on_axis.iter().map(|dense| vec![ring.spread(dense, self.x, &one)]).collect();
        // The products of `lead` and the first few factors.
        let mut products = vec![lead.clone()];
        for (index, factor) in factors.iter().enumerate() {
            products.push(vec![ring.mul(&products[index][0], &factor[0])]);
        }
        for (degree, wanted) in f.iter().enumerate().skip(1) {
            for (index, factor) in factors.iter().enumerate() {
                let part = self.part_of_product(&products[index], factor, degree);
                products[index + 1].push(part);
            }
            let error = ring.gather(&ring.sub(wanted.clone(), &products[factors.len()][degree]), self.x);
            let mut change = Poly::zero();
            for (index, factor) in factors.iter_mut().enumerate() {
                let share = |(monomial, dense): &(Monomial, Vec<F::Elem>)| {
                    ring.spread(
                        &univariate::mul_modulo(field, dense, &cofactors[index], &on_axis[index]),
                        self.x,
                        monomial,
                    )
                };
                factor.push(ring.sum(error.iter().map(share)));
                change = ring.sum_of_products([(&change, &factor[0]), (&products[index][0], &factor[degree])]);
                let part = &mut products[index + 1][degree];
                *part = ring.add(std::mem::take(part), &change);
            }
        }
        factors
    }

    /// The polynomial without its factors that lack x.
    pub fn primitive_part(&self, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        let mut coefficients = self.ring.coefficients_in(poly, self.x);
        coefficients.retain(|coefficient| !coefficient.is_zero());
        coefficients.sort_stably_by_key(Poly::len);
        let mut content = coefficients[0].clone();
        for coefficient in &coefficients[1..] {
            if !content.is_constant() {
                content = F::gcd(self.ring, &content, coefficient);
            }
        }
        self.ring.quotient(poly, &content)
    }
}
