//! The irreducible factors of a squarefree polynomial in one variable over ℚ.
//!
//! The polynomial is factored modulo a prime, the factors are lifted by Hensel's lemma, and their products are tried
//! as divisors. This is the algorithm of Zassenhaus (J. Number Theory 1, 1969).

use dashu_base::{BitTest, RemEuclid};

use super::cyclotomic::cyclotomic;
use super::finite;
use crate::arith::{Integer, Rational, Rationals, Ring, Zp, content, primes_for, recombine, univariate};

/// Primes are tried until one leaves this few factors, since recombination is exponential in their number.
const FEW_FACTORS: usize = 6;
const MOST_PRIMES: usize = 20;

/// The monic irreducible factors.
pub fn factors(rationals: &Rationals, squarefree: &[Rational]) -> Vec<Vec<Rational>> {
    if let Some(factors) = of_binomial(rationals, squarefree) {
        return factors;
    }
    let integral = integer_coefficients(squarefree);
    let lifted = Lifted::new(&best_field(rationals, &integral), &integral);
    let mut rest = univariate::monic(rationals, squarefree.to_vec());
    let mut factors = Vec::new();
    recombine(lifted.factors.len(), |subset| {
        rationals.control().check();
        let Some(candidate) = lifted.candidate(subset, &integral) else { return false };
        let candidate = univariate::monic(rationals, candidate.into_iter().map(Rational::from).collect());
        let (quotient, remainder) = univariate::div_rem(rationals, rest.clone(), &candidate);
        if remainder.is_empty() {
            rest = quotient;
            factors.push(candidate);
        }
        remainder.is_empty()
    });
    factors.push(rest);
    factors
}

/// The factors of xⁿ ± 1, or `None` for any other polynomial. They are cyclotomic, and are written down directly
/// because they can have too many factors modulo every prime for recombination.
fn of_binomial(rationals: &Rationals, poly: &[Rational]) -> Option<Vec<Vec<Rational>>> {
    let [constant, middle @ .., lead] = poly else { return None };
    let degree = poly.len() - 1;
    let order = if constant == lead { 2 * degree } else { degree };
    if !rationals.is_zero_row(middle) || constant != lead && *constant != -lead {
        return None;
    }
    let is_factor =
        |&divisor: &usize| order.is_multiple_of(divisor) && (order == degree || !degree.is_multiple_of(divisor));
    let factors = (1..=order).filter(is_factor).map(cyclotomic);
    Some(factors.map(|factor| factor.into_iter().map(Rational::from).collect()).collect())
}

/// The multiple of a polynomial whose coefficients are coprime integers.
pub fn integer_coefficients(poly: &[Rational]) -> Vec<Integer> {
    let content = content(poly);
    poly.iter().map(|coefficient| (coefficient / &content).into_parts().0).collect()
}

pub fn image(field: &Zp, poly: &[Integer]) -> Vec<u64> {
    univariate::trimmed(field, poly.iter().map(|c| field.integer(c % field.prime() as i64)).collect())
}

fn best_field(rationals: &Rationals, poly: &[Integer]) -> Zp {
    let mut best: Option<(usize, Zp)> = None;
    let mut tried = 0;
    for field in primes_for(poly).map(|prime| Zp::new(prime, rationals.control())) {
        let reduced = image(&field, poly);
        if reduced.len() == poly.len() && univariate::is_squarefree(&field, &reduced) {
            let count = finite::factor_degrees(&field, &reduced).len();
            best = best.into_iter().chain([(count, field)]).min_by_key(|(count, _)| *count);
            tried += 1;
        }
        if let Some((_, field)) = best.take_if(|(count, _)| *count <= FEW_FACTORS + tried || tried == MOST_PRIMES) {
            return field;
        }
    }
    unreachable!("the primes do not end")
}

/// Monic factors modulo a power of the prime that exceeds Mignotte's bound for the coefficients of true factors.
struct Lifted {
    factors: Vec<Vec<Integer>>,
    modulus: Integer,
    bound_bits: usize,
}

impl Lifted {
    fn new(field: &Zp, poly: &[Integer]) -> Self {
        let reduced = image(field, poly);
        let residues = finite::factors(field, &reduced);
        let cofactors = univariate::partial_fractions(field, &reduced, &residues);
        let height = poly.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let mut lifted = Self {
            factors: residues.iter().map(|factor| factor.iter().map(|&c| c.into()).collect()).collect(),
            modulus: field.prime().into(),
            bound_bits: poly.len() + height + poly.len().ilog2() as usize + 1,
        };
        // With 32 bits to spare, a product that is not a true factor almost surely has a coefficient above the bound.
        while lifted.factors.len() > 1 && lifted.modulus.bit_len() < lifted.bound_bits + 32 {
            let previous = lifted.modulus.clone();
            lifted.modulus *= field.prime();
            let product = lifted.product(0..residues.len(), &poly[poly.len() - 1]);
            let error: Vec<Integer> = poly.iter().zip(product).map(|(a, b)| (a - b) / &previous).collect();
            let error = image(field, &error);
            for ((factor, residue), cofactor) in lifted.factors.iter_mut().zip(&residues).zip(&cofactors) {
                let correction = univariate::mul_modulo(field, &error, cofactor, residue);
                factor.iter_mut().zip(correction).for_each(|(coefficient, digit)| *coefficient += &previous * digit);
            }
        }
        lifted
    }

    /// The residue of least absolute value.
    fn centred(&self, value: Integer) -> Integer {
        let residue = Integer::from(value.rem_euclid(&self.modulus));
        if &residue * 2 > self.modulus { residue - &self.modulus } else { residue }
    }

    fn product(&self, subset: impl Iterator<Item = usize>, lead: &Integer) -> Vec<Integer> {
        subset.map(|index| &self.factors[index]).fold(vec![lead.clone()], |product, factor| {
            let mut next = vec![Integer::ZERO; product.len() + factor.len() - 1];
            for (shift, a) in product.iter().enumerate() {
                next[shift..].iter_mut().zip(factor).for_each(|(sum, b)| *sum += a * b);
            }
            next.into_iter().map(|coefficient| self.centred(coefficient)).collect()
        })
    }

    /// The product of the factors in `subset`, times the leading coefficient of `poly`, if its coefficients are within
    /// the bound for a true factor. The second highest and the constant coefficient are cheap to compute, and are
    /// tested first.
    fn candidate(&self, subset: &[usize], poly: &[Integer]) -> Option<Vec<Integer>> {
        let lead = &poly[poly.len() - 1];
        let is_small = |coefficient: &Integer| coefficient.bit_len() <= self.bound_bits;
        let chosen = || subset.iter().map(|&index| &self.factors[index]);
        let second = || self.centred(lead * chosen().map(|factor| &factor[factor.len() - 2]).sum::<Integer>());
        let last = || chosen().fold(lead.clone(), |product, factor| self.centred(product * &factor[0]));
        let product = (is_small(&second()) && is_small(&last())).then(|| self.product(subset.iter().copied(), lead))?;
        product.iter().all(is_small).then_some(product)
    }
}
