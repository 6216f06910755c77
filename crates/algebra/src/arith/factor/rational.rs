//! The irreducible factors of a squarefree polynomial in one variable over ℚ.
//!
//! The polynomial is factored modulo a prime, and the factors are lifted by Hensel's lemma. If they are few, their
//! products are tried as divisors, after Zassenhaus (J. Number Theory 1, 1969). Otherwise `knapsack` finds the groups
//! of them that make true factors.

use dashu_base::BitTest;

use super::cyclotomic::cyclotomic;
use super::{finite, knapsack};
use crate::arith::{
    Integer, PrimePower, Rational, Rationals, Ring, Truncated, Zp, content, hensel, is_prime, recombine, univariate,
};

/// Up to this many modular factors, all their subsets are tried.
const FEW_FACTORS: usize = 8;
/// While there are more, up to this many primes are tried.
const MOST_PRIMES: usize = 3;
/// The primes begin here. Small ones factor fastest, but often leave the polynomial with a square factor.
const LEAST_PRIME: u64 = 1 << 10;
/// The precision is doubled at most this often for the knapsack, before all subsets are tried after all.
const MOST_DOUBLINGS: usize = 6;

/// The monic irreducible factors.
pub fn factors(rationals: &Rationals, squarefree: &[Rational]) -> Vec<Vec<Rational>> {
    if let Some(factors) = of_binomial(rationals, squarefree) {
        return factors;
    }
    let poly = integer_coefficients(squarefree);
    let (field, residues) = modular_factors(rationals, &poly);
    if residues.len() == 1 {
        return vec![univariate::monic(rationals, squarefree.to_vec())];
    }
    let lifted = |doublings: usize| Lifted::new(rationals, &poly, &field, &residues, doublings);
    let by_knapsack = |lifted: Lifted<'_>| {
        knapsack::search(&lifted.ring, &poly, &lifted.factors, |groups| lifted.true_factors(groups))
    };
    let found = (residues.len() > FEW_FACTORS).then(|| (0..MOST_DOUBLINGS).map(lifted).find_map(by_knapsack));
    found.flatten().unwrap_or_else(|| lifted(0).by_subsets())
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

/// A prime modulo which the polynomial keeps its degree and stays squarefree, with the factors there.
fn modular_factors(rationals: &Rationals, poly: &[Integer]) -> (Zp, Vec<Vec<u64>>) {
    let fields = (LEAST_PRIME..).filter(|&number| is_prime(number)).map(|prime| Zp::new(prime, rationals.control()));
    let mut factored = fields.filter_map(|field| {
        let reduced = image(&field, poly);
        let is_good = reduced.len() == poly.len() && univariate::is_squarefree(&field, &reduced);
        is_good.then(|| (field.clone(), finite::factors(&field, &reduced)))
    });
    let mut next = || factored.next().expect("only finitely many primes are bad");
    let mut best = next();
    for _ in 1..MOST_PRIMES {
        // Another factorisation costs more than a small knapsack does.
        if best.1.len() > FEW_FACTORS.max(poly.len().isqrt()) {
            best = std::cmp::min_by_key(best, next(), |(_, factors)| factors.len());
        }
    }
    best
}

/// Monic factors modulo a power of the prime that exceeds Mignotte's bound for the coefficients of true factors.
struct Lifted<'a> {
    rationals: &'a Rationals,
    poly: &'a [Integer],
    ring: PrimePower,
    factors: Vec<Vec<Integer>>,
    bound_bits: usize,
}

impl<'a> Lifted<'a> {
    fn new(rationals: &'a Rationals, poly: &'a [Integer], field: &Zp, residues: &[Vec<u64>], doublings: usize) -> Self {
        let height = poly.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let bound_bits = poly.len() + height + poly.len().ilog2() as usize + 1;
        // With 32 bits to spare, a product that is not a true factor almost surely has a coefficient above the bound.
        let precision = (bound_bits + 32).div_ceil(field.prime().ilog2() as usize);
        let ring = PrimePower::new(field, precision << doublings);
        let inverse = ring.inverse(&poly[poly.len() - 1]);
        let monic = poly.iter().map(|coefficient| ring.truncate(&(coefficient * &inverse))).collect();
        let factors = hensel::lift(&ring, monic, residues).expect("distinct irreducible factors are coprime");
        Self { rationals, poly, ring, factors, bound_bits }
    }

    /// The product of some factors over ℚ, if its coefficients are within the bound for a true factor. The second
    /// highest and the constant coefficient are cheap to compute, and are tested first.
    fn candidate(&self, subset: &[usize]) -> Option<Vec<Rational>> {
        let (ring, lead) = (&self.ring, &self.poly[self.poly.len() - 1]);
        let integer = |coefficient: &Integer| {
            Some(ring.centred(ring.truncate(&(coefficient * lead)))).filter(|value| value.bit_len() <= self.bound_bits)
        };
        let chosen = || subset.iter().map(|&index| &self.factors[index]);
        integer(&chosen().map(|factor| &factor[factor.len() - 2]).sum())?;
        integer(&chosen().fold(Integer::ONE, |product, factor| ring.mul(&product, &factor[0])))?;
        let product = univariate::product(ring, &Vec::from_iter(chosen().cloned()));
        product
            .iter()
            .map(|coefficient| Some(Rational::from_parts_signed(integer(coefficient)?, lead.clone())))
            .collect()
    }

    /// The products of the groups, if these multiply to the polynomial.
    fn true_factors(&self, groups: &[Vec<usize>]) -> Option<Vec<Vec<Rational>>> {
        let factors: Vec<_> = groups.iter().map(|group| self.candidate(group)).collect::<Option<_>>()?;
        let monic = univariate::monic(self.rationals, self.poly.iter().cloned().map(Rational::from).collect());
        (univariate::product(self.rationals, &factors) == monic).then_some(factors)
    }

    fn by_subsets(&self) -> Vec<Vec<Rational>> {
        let mut factors = Vec::new();
        let last = recombine(self.factors.len(), |subset| {
            self.ring.control().check();
            let others = (0..self.factors.len()).filter(|index| !subset.contains(index)).collect();
            let pair = self.true_factors(&[subset.to_vec(), others]);
            pair.map(|mut pair| factors.push(pair.swap_remove(0))).is_some()
        });
        factors.push(self.candidate(&last).expect("what is left is a true factor"));
        factors
    }
}
