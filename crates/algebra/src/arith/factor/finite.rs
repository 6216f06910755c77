//! The irreducible factors and the roots of a polynomial in one variable over a finite field with q elements.
//!
//! The factors are first sorted by degree, and those of one degree are then separated by random elements. This is
//! the algorithm of Cantor and Zassenhaus (Math. Comp. 36, 1981), with the baby steps and giant steps of Kaltofen and
//! Shoup (Math. Comp. 67, 1998).

use dashu_base::BitTest;

use crate::arith::univariate::{add_scaled, div_rem, gcd, monic, sub, trimmed};
use crate::arith::{Field, Natural, QuotientRing, Random};
use crate::parallel;

/// Products modulo a longer polynomial than this are worth sharing among threads.
const PARALLEL_LENGTH: usize = 200;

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
    let power_of_x = |exponent: Natural| QuotientRing::new(field, polynomial.clone()).pow(&x, &exponent);
    let products = if polynomial.len() <= 2 {
        vec![polynomial.clone()]
    } else if field.characteristic() == 2 {
        vec![gcd(field, &polynomial, &sub(field, power_of_x(size(field)), &x))]
    } else {
        // With h = x^((q−1)/2), the three factors of x^q − x = x·(h − 1)·(h + 1) make the first split for free.
        let half = power_of_x(size(field) / 2u8);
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

/// Distinct-degree factorisation. An irreducible polynomial divides x^(q^i) − x^(q^j) just if its degree divides
/// i − j. So the product of these differences, for one giant step i and all baby steps j, collects the factors from a
/// whole range of degrees for a single gcd.
fn distinct_degree_parts<F: Field>(field: &F, squarefree: &[F::Elem]) -> Vec<Part<F::Elem>> {
    let mut rest = monic(field, squarefree.to_vec());
    let mut parts = Vec::new();
    if rest.len() > 2 {
        let mut ring = QuotientRing::new(field, rest.clone());
        let stride = (rest.len() / 2).isqrt();
        let mut babies = frobenius_powers(&ring, stride);
        let mut giant = babies.pop().expect("there is a last power");
        let mut giant_step = ring.composition(&giant, stride);
        // All factors up to this degree are found. A rest without a factor of at most half its degree is irreducible.
        let mut searched = 0;
        while 2 * (searched + 1) < rest.len() {
            if ring.gains_from(rest.len()) {
                ring = QuotientRing::new(field, rest.clone());
                babies.iter_mut().chain([&mut giant]).for_each(|power| *power = ring.reduce(std::mem::take(power)));
                giant_step.reduce(&ring);
            }
            if searched > 0 {
                giant = giant_step.apply(&ring, &giant);
            }
            let differences = || babies.iter().rev().map(|baby| sub(field, giant.clone(), baby));
            let product_of =
                |factors: &[Vec<F::Elem>]| factors[1..].iter().fold(factors[0].clone(), |a, b| ring.mul(&a, b));
            let mut factors = Vec::from_iter(differences());
            if rest.len() > PARALLEL_LENGTH {
                factors = parallel::map(factors.chunks(stride.div_ceil(parallel::threads())), product_of);
            }
            let mut found = gcd(field, &rest, &product_of(&factors));
            rest = div_rem(field, rest, &found).0;
            for (degree, difference) in (searched + 1..).zip(differences()) {
                if found.len() == 1 {
                    break;
                }
                if found.len() <= 2 * degree {
                    parts.push(Part { degree: found.len() - 1, product: found });
                    break;
                }
                let product = gcd(field, &difference, &found);
                found = div_rem(field, found, &product).0;
                parts.extend((product.len() > 1).then_some(Part { degree, product }));
            }
            searched += stride;
        }
    }
    parts.extend((rest.len() > 1).then(|| Part { degree: rest.len() - 1, product: rest }));
    parts
}

/// The powers x^(q^i) for i from 0 to `last`.
fn frobenius_powers<F: Field>(ring: &QuotientRing<'_, F>, last: usize) -> Vec<Vec<F::Elem>> {
    let size = size(ring.field);
    let x = vec![ring.field.zero(), ring.field.one()];
    let mut powers = vec![x.clone(), ring.pow(&x, &size)];
    let composition = (size.bit_len() > 6 && last > 1).then(|| ring.composition(&powers[1], last));
    for i in 1..last {
        let next = composition.as_ref().map_or_else(|| ring.pow(&powers[i], &size), |map| map.apply(ring, &powers[i]));
        powers.push(next);
    }
    powers
}

/// Equal-degree factorisation. Modulo each factor, the trace of a random element is a random scalar. That is a square
/// for about half of the factors, or in characteristic 2 has the absolute trace zero for about half, and a gcd
/// separates these factors from the others.
fn split_equal_degree<F: Field>(field: &F, part: Part<F::Elem>, random: &mut Random, factors: &mut Vec<Vec<F::Elem>>) {
    let Part { degree, product } = part;
    if product.len() == degree + 1 {
        return factors.push(product);
    }
    let mut coefficient = || field.random(random, field.characteristic());
    // Over a large field, x tells all roots apart, and the powers of x + c cost least.
    let scalars = match degree == 1 && size(field).bit_len() > 8 && field.characteristic() != 2 {
        true => vec![field.zero(), field.one()],
        false => {
            let element = trimmed(field, (1..product.len()).map(|_| coefficient()).collect());
            trace(&QuotientRing::new(field, product.clone()), element, degree)
        }
    };
    let mut inseparable = Vec::new();
    let mut pending = vec![product];
    while let Some(product) = pending.pop() {
        let ring = QuotientRing::new(field, product.clone());
        let scalars = ring.reduce(scalars.clone());
        if product.len() == degree + 1 || scalars.len() <= 1 {
            inseparable.push(product);
            continue;
        }
        let factor = gcd(field, &product, &separator(&ring, &scalars, &coefficient()));
        let cofactor = div_rem(field, product, &factor).0;
        pending.extend([factor, cofactor].into_iter().filter(|part| part.len() > 1));
    }
    inseparable.into_iter().for_each(|product| split_equal_degree(field, Part { degree, product }, random, factors));
}

/// The sum of the first `degree` conjugates of an element, by doubling, after von zur Gathen and Shoup.
fn trace<F: Field>(ring: &QuotientRing<'_, F>, element: Vec<F::Elem>, degree: usize) -> Vec<F::Elem> {
    if degree == 1 {
        return element;
    }
    let field = ring.field;
    let add = |a: &[F::Elem], b: Vec<F::Elem>| add_scaled(field, b, &field.one(), a);
    // For a growing k, these are x^(q^k) and the sum of k conjugates.
    let mut power = ring.pow(&[field.zero(), field.one()], &size(field));
    let mut sum = element.clone();
    let frobenius = ring.composition(&power, degree.count_ones() as usize);
    for bit in (0..degree.ilog2()).rev() {
        let doubling = ring.composition(&power, 2);
        sum = add(&sum, doubling.apply(ring, &sum));
        power = doubling.apply(ring, &power);
        if degree >> bit & 1 == 1 {
            sum = add(&element, frobenius.apply(ring, &sum));
            power = frobenius.apply(ring, &power);
        }
    }
    sum
}

/// For an element that is a scalar modulo each factor, and a random constant, a polynomial that is zero modulo about
/// half of the factors.
fn separator<F: Field>(ring: &QuotientRing<'_, F>, scalars: &[F::Elem], constant: &F::Elem) -> Vec<F::Elem> {
    let field = ring.field;
    if field.characteristic() != 2 {
        let shifted = add_scaled(field, scalars.to_vec(), constant, &[field.one()]);
        return sub(field, ring.pow(&shifted, &(size(field) / 2u8)), &[field.one()]);
    }
    let scaled = add_scaled(field, Vec::new(), constant, scalars);
    let conjugates = std::iter::successors(Some(scaled), |last| Some(ring.mul(last, last)));
    conjugates.take(field.degree()).fold(Vec::new(), |sum, term| add_scaled(field, sum, &field.one(), &term))
}
