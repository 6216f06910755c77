//! The irreducible factors and the roots of a polynomial in one variable over a finite field with q elements.
//!
//! The factors are first sorted by degree, and those of one degree are then separated by random elements. This is
//! the algorithm of Cantor and Zassenhaus (Math. Comp. 36, 1981).

use dashu_base::BitTest;

use crate::arith::univariate::{add_scaled, div_rem, gcd, monic, mul_modulo, pow_modulo, trimmed};
use crate::arith::{Field, Natural, Random};
use crate::memory;

/// A gcd costs several products, so for a long polynomial this many degrees share one gcd.
const DEGREES_PER_GCD: usize = 16;

/// The monic irreducible factors.
pub fn factors<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<Vec<F::Elem>> {
    let mut random = Random::default();
    let mut factors = Vec::new();
    for part in distinct_degree_parts(field, squarefree) {
        split_equal_degree(field, part, &mut random, &mut factors);
    }
    factors
}

/// The degrees of the irreducible factors, with repetitions. This needs only the cheaper first stage of the algorithm.
pub fn factor_degrees<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<usize> {
    let parts = distinct_degree_parts(field, squarefree).into_iter();
    parts.flat_map(|part| std::iter::repeat_n(part.degree, (part.product.len() - 1) / part.degree)).collect()
}

/// The distinct roots of a polynomial, which need not be squarefree. They are the roots of its gcd with x^q − x.
pub fn roots<F: Field>(field: &F, polynomial: &[F::Elem]) -> Vec<F::Elem> {
    let polynomial = monic(field, polynomial.to_vec());
    let x = [field.zero(), field.one()];
    let minus_one = field.integer(-1);
    let products = if polynomial.len() <= 2 {
        vec![polynomial]
    } else if field.characteristic() == 2 {
        let frobenius = pow_modulo(field, &x, &size(field), &polynomial);
        vec![gcd(field, &polynomial, &add_scaled(field, frobenius, &minus_one, &x))]
    } else {
        // With h = x^((q−1)/2), the three factors of x^q − x = x·(h − 1)·(h + 1) make the first split for free.
        let half = pow_modulo(field, &x, &(size(field) / 2u8), &polynomial);
        let [below, above] = [minus_one, field.one()].map(|sign| add_scaled(field, half.clone(), &sign, &x[1..]));
        Vec::from([&x[..], &below, &above].map(|factor| gcd(field, &polynomial, factor)))
    };
    let mut random = Random::default();
    let mut linear = Vec::new();
    for product in products.into_iter().filter(|product| product.len() > 1) {
        split_equal_degree(field, Part { degree: 1, product }, &mut random, &mut linear);
    }
    linear.iter().map(|factor| field.neg(&factor[0])).collect()
}

fn size<F: Field>(field: &F) -> Natural {
    Natural::from(field.characteristic()).pow(field.degree())
}

/// A product of distinct irreducible factors of one degree.
struct Part<E> {
    degree: usize,
    product: Vec<E>,
}

/// The map g ↦ g^q modulo a monic polynomial of degree n. It is linear.
struct Frobenius<E> {
    length: usize,
    /// The images of 1, x, …, xⁿ⁻¹, each with n coefficients.
    images: Vec<E>,
}

impl<E: Clone> Frobenius<E> {
    fn new<F: Field<Elem = E>>(field: &F, modulus: &[E]) -> Self {
        let length = modulus.len() - 1;
        let mut images = memory::vec(length.saturating_mul(length));
        let image_of_x = pow_modulo(field, &[field.zero(), field.one()], &size(field), modulus);
        let mut image = vec![field.one()];
        for power in 1..=length {
            images.extend_from_slice(&image);
            images.resize(power * length, field.zero());
            image = mul_modulo(field, &image_of_x, &image, modulus);
        }
        Self { length, images }
    }

    fn apply<F: Field<Elem = E>>(&self, field: &F, element: &[E]) -> Vec<E> {
        let offsets = (0..).map(|power| power * self.length);
        let terms = element.iter().cloned().zip(offsets).filter(|(coefficient, _)| !field.is_zero(coefficient));
        let mut image = vec![field.zero(); self.length];
        field.add_combination(&mut image, &Vec::from_iter(terms), &self.images);
        trimmed(field, image)
    }
}

/// Distinct-degree factorisation. It rests on x^(q^d) − x being the product of the monic irreducible polynomials whose
/// degree divides d.
fn distinct_degree_parts<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<Part<F::Elem>> {
    let mut rest = monic(field, squarefree.to_vec());
    let frobenius = Frobenius::new(field, &rest);
    let x = [field.zero(), field.one()];
    let mut parts = Vec::new();
    let mut power = x.to_vec();
    let mut next_degree = 1;
    // What is left without a factor of at most half its degree is irreducible.
    while 2 * next_degree < rest.len() {
        let degrees = next_degree..next_degree + (rest.len() / 32).clamp(1, DEGREES_PER_GCD);
        next_degree = degrees.end;
        let mut differences = Vec::new();
        let mut product = vec![field.one()];
        for _ in degrees.clone() {
            power = frobenius.apply(field, &power);
            let difference = add_scaled(field, power.clone(), &field.integer(-1), &x);
            product = mul_modulo(field, &product, &difference, &rest);
            differences.push(difference);
        }
        let mut found = gcd(field, &rest, &product);
        rest = div_rem(field, rest, &found).0;
        for (degree, difference) in degrees.zip(differences) {
            let product = gcd(field, &difference, &found);
            if product.len() > 1 {
                found = div_rem(field, found, &product).0;
                parts.push(Part { degree, product });
            }
        }
    }
    parts.extend((rest.len() > 1).then(|| Part { degree: rest.len() - 1, product: rest }));
    parts
}

/// Equal-degree factorisation. A random element is a square modulo about half of the factors, or in characteristic 2
/// has trace zero modulo about half, and a gcd separates these factors from the others.
fn split_equal_degree<F: Field>(field: &F, part: Part<F::Elem>, random: &mut Random, factors: &mut Vec<Vec<F::Elem>>) {
    let Part { degree, product } = part;
    while product.len() > degree + 1 {
        // Over a large field, the elements x + c are enough to tell roots apart, and their powers cost least.
        let is_linear = degree == 1 && size(field).bit_len() > 8 && field.characteristic() != 2;
        let mut coefficient = || field.random(random, field.characteristic());
        let element = match is_linear {
            true => vec![coefficient(), field.one()],
            false => trimmed(field, (1..product.len()).map(|_| coefficient()).collect()),
        };
        let factor = gcd(field, &product, &separator(field, element, degree, &product));
        if (2..product.len()).contains(&factor.len()) {
            split_equal_degree(field, Part { degree, product: div_rem(field, product, &factor).0 }, random, factors);
            return split_equal_degree(field, Part { degree, product: factor }, random, factors);
        }
    }
    factors.push(product);
}

/// A polynomial that is zero modulo the factors of this degree at which the element is a square, or has trace zero.
fn separator<F: Field>(field: &F, element: Vec<F::Elem>, degree: usize, modulus: &[F::Elem]) -> Vec<F::Elem> {
    if field.characteristic() != 2 {
        let character = pow_modulo(field, &element, &(size(field).pow(degree) / 2u8), modulus);
        return add_scaled(field, character, &field.integer(-1), &[field.one()]);
    }
    let conjugates = std::iter::successors(Some(element), |last| Some(mul_modulo(field, last, last, modulus)));
    conjugates.take(field.degree() * degree).fold(Vec::new(), |sum, term| add_scaled(field, sum, &field.one(), &term))
}
