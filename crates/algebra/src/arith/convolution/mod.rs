//! Sums of products of sparse polynomials in one variable. A polynomial in several variables becomes one of these by
//! Kronecker's substitution, which turns each monomial into an integer *code*.
//!
//! [`Ring::convolve`] is the entry. `intervals` forms the products of terms over any ring, and `integers` brings ℤ, ℚ
//! and ℤ/p down to machine words, or to a fast transform if the polynomials are dense.

pub mod integers;
mod intervals;

use super::Ring;
use crate::memory;

/// Codes stay below this in size, so that their sums and differences cannot overflow.
pub const CODE_BOUND: i64 = 1 << 60;

/// A term. Lists of terms ascend by code.
#[derive(Clone, Debug, PartialEq)]
pub struct Coded<E> {
    pub code: i64,
    pub coefficient: E,
}

/// Two polynomials to multiply. Neither is zero.
pub type Product<E> = [Vec<Coded<E>>; 2];

impl<E> Coded<E> {
    pub fn borrowed(&self) -> Coded<&E> {
        Coded { code: self.code, coefficient: &self.coefficient }
    }

    pub fn map<T>(&self, function: impl FnOnce(&E) -> T) -> Coded<T> {
        Coded { code: self.code, coefficient: function(&self.coefficient) }
    }
}

/// The sum of the products by the ring's own arithmetic, term by term.
pub fn termwise<R: Ring>(ring: &R, products: &[Product<&R::Elem>]) -> Vec<Coded<R::Elem>> {
    let add = |sum: &mut R::Elem, a: &&R::Elem, b: &&R::Elem| ring.add_product(sum, a, b);
    intervals::sum(products, &ring.zero(), add, |sum| ring.is_zero(sum), ring.control())
}

/// The same products with other coefficients.
pub fn mapped<E, T>(products: &[Product<E>], function: impl Fn(&E) -> T) -> Vec<Product<T>> {
    let of_factor = |terms: &Vec<Coded<E>>| memory::collect(terms.iter().map(|term| term.map(&function)));
    products.iter().map(|product| product.each_ref().map(of_factor)).collect()
}

pub fn borrowed<E>(products: &[Product<E>]) -> Vec<Product<&E>> {
    let of_factor = |terms| memory::collect(<[_]>::iter(terms).map(Coded::borrowed));
    products.iter().map(|[a, b]| [of_factor(a), of_factor(b)]).collect()
}

/// Kronecker's substitution for coefficients that are polynomials themselves. Each code is multiplied by `stride`, and
/// the codes of the coefficient's terms are added. `terms_of` gets the side of the factor, 0 or 1, and a coefficient.
/// The result is `None` if the codes would overflow.
pub fn refined<'a, E, T, I: Iterator<Item = Coded<T>>>(
    products: &'a [Product<E>],
    stride: i64,
    terms_of: impl Fn(usize, &'a E) -> I,
) -> Option<Vec<Product<T>>> {
    let of_factor = |side: usize, terms: &'a [Coded<E>]| {
        let mut refined = memory::vec(terms.len());
        for Coded { code, coefficient } in terms {
            let start = code.checked_mul(stride).filter(|start| start.abs() < CODE_BOUND - stride)?;
            memory::extend(&mut refined, terms_of(side, coefficient).map(|part| Coded { code: start + part.code, ..part }));
        }
        Some(refined)
    };
    products.iter().map(|[a, b]| Some([of_factor(0, a)?, of_factor(1, b)?])).collect()
}

/// The way back from [`refined`]. `join` makes a coefficient from its terms, or gives `None` for zero.
pub fn coarsened<T, E>(
    mut terms: Vec<Coded<T>>,
    stride: i64,
    join: impl Fn(&[Coded<T>]) -> Option<E>,
) -> Vec<Coded<E>> {
    let mut joined = Vec::new();
    let mut rest = &mut terms[..];
    while let Some(first) = rest.first() {
        let code = first.code.div_euclid(stride);
        let count = rest.iter().take_while(|term| term.code < (code + 1) * stride).count();
        let parts = rest.split_off_mut(..count).expect("these terms have been counted");
        parts.iter_mut().for_each(|part| part.code -= code * stride);
        if let Some(coefficient) = join(parts) {
            memory::push(&mut joined, Coded { code, coefficient });
        }
    }
    joined
}

/// The coefficients of a polynomial whose codes are its exponents.
pub fn to_dense<R: Ring>(ring: &R, terms: impl IntoIterator<Item = Coded<R::Elem>>) -> Vec<R::Elem> {
    let mut dense = Vec::new();
    for Coded { code, coefficient } in terms {
        dense.resize(code as usize, ring.zero());
        dense.push(coefficient);
    }
    dense
}

/// The nonzero terms of a dense polynomial.
pub fn terms_of<'a, R: Ring>(ring: &'a R, dense: &'a [R::Elem]) -> impl Iterator<Item = Coded<&'a R::Elem>> {
    let terms = dense.iter().zip(0..).map(|(coefficient, code)| Coded { code, coefficient });
    terms.filter(|term| !ring.is_zero(term.coefficient))
}

/// The product of dense polynomials by [`Ring::convolve`].
pub fn dense_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let product = [a, b].map(|dense| memory::collect(terms_of(ring, dense)));
    if product.iter().any(Vec::is_empty) { Vec::new() } else { to_dense(ring, ring.convolve(&[product])) }
}

#[cfg(test)]
mod tests;
