//! Over a finite field, by the method of Cantor and Zassenhaus.

use crate::arith::univariate::{add_scaled, div_rem, gcd, monic, mul_modulo, pow_modulo, trimmed};
use crate::arith::{Field, Natural, Random};
use crate::memory;

/// The monic irreducible factors.
pub fn factors<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<Vec<F::Elem>> {
    let mut random = Random::default();
    let mut factors = Vec::new();
    for part in by_degree(field, squarefree) {
        split(field, part.product, part.degree, &mut random, &mut factors);
    }
    factors
}

/// Their number, which costs less to find.
pub fn count<F: Field>(field: &F, squarefree: &[F::Elem]) -> usize {
    by_degree(field, squarefree).iter().map(|part| (part.product.len() - 1) / part.degree).sum()
}

fn size<F: Field>(field: &F) -> Natural {
    Natural::from(field.characteristic()).pow(field.degree())
}

/// The product of all factors of one degree.
struct Part<E> {
    degree: usize,
    product: Vec<E>,
}

/// The factors whose degree divides d are those of x^(q^d) − x. Raising to the power q is linear.
fn by_degree<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<Part<F::Elem>> {
    let whole = monic(field, squarefree.to_vec());
    let x = vec![field.zero(), field.one()];
    let length = whole.len() - 1;
    memory::claim::<F::Elem>(length.saturating_mul(length));
    let frobenius = pow_modulo(field, &x, &size(field), &whole);
    let images =
        std::iter::successors(Some(vec![field.one()]), |image| Some(mul_modulo(field, image, &frobenius, &whole)));
    let images: Vec<Vec<F::Elem>> = images.take(length).collect();
    let mut parts = Vec::new();
    let mut rest = whole;
    let mut power = x.clone();
    let mut degree = 1;
    while 2 * degree < rest.len() {
        power = power
            .iter()
            .zip(&images)
            .fold(Vec::new(), |sum, (coefficient, image)| add_scaled(field, sum, coefficient, image));
        let product = gcd(field, &rest, &add_scaled(field, power.clone(), &field.integer(-1), &x));
        if product.len() > 1 {
            rest = div_rem(field, rest, &product).0;
            parts.push(Part { degree, product });
        }
        degree += 1;
    }
    parts.extend((rest.len() > 1).then(|| Part { degree: rest.len() - 1, product: rest }));
    parts
}

/// A random element is a square, or in characteristic 2 has trace zero, modulo about half of the factors.
fn split<F: Field>(
    field: &F,
    product: Vec<F::Elem>,
    degree: usize,
    random: &mut Random,
    factors: &mut Vec<Vec<F::Elem>>,
) {
    while product.len() > degree + 1 {
        let element =
            trimmed(field, (1..product.len()).map(|_| field.random(random, field.characteristic())).collect());
        let witness = if field.characteristic() == 2 {
            let conjugates = std::iter::successors(Some(element), |own| Some(mul_modulo(field, own, own, &product)));
            conjugates
                .take(field.degree() * degree)
                .fold(Vec::new(), |sum, own| add_scaled(field, sum, &field.one(), &own))
        } else {
            let character = pow_modulo(field, &element, &(size(field).pow(degree) / 2u8), &product);
            add_scaled(field, character, &field.integer(-1), &[field.one()])
        };
        let part = gcd(field, &product, &witness);
        if (2..product.len()).contains(&part.len()) {
            split(field, div_rem(field, product, &part).0, degree, random, factors);
            return split(field, part, degree, random, factors);
        }
    }
    factors.push(product);
}
