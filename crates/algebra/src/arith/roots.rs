//! The rational roots of a polynomial in one variable, by p-adic lifting, after Loos (SIAM J. Comput. 12, 1983).

use dashu_base::{BitTest, RemEuclid};

use super::factor::{finite, rational};
use super::primes::primes_for;
use super::{Field, Integer, Natural, Rational, Zp, univariate, wang};

/// All rational roots: the simple roots modulo a prime are lifted by Newton's method and tested exactly.
pub fn over_rationals(rationals: &impl Field<Elem = Rational>, polynomial: &[Rational]) -> Vec<Rational> {
    let squarefree = univariate::squarefree_part(rationals, polynomial);
    let integral = rational::integer_coefficients(&squarefree);
    let good_reduction = |prime: u64| {
        let field = Zp::new(prime, rationals.control());
        let image = rational::image(&field, &integral);
        let good = image.len() == integral.len() && univariate::is_squarefree(&field, &image);
        good.then_some((field, image))
    };
    let (field, image) = primes_for(&integral).find_map(good_reduction).expect("only finitely many primes are bad");
    let is_root = |root: &Rational| univariate::remove_root(rationals, &mut squarefree.clone(), root) > 0;
    finite::roots(&field, &image).into_iter().filter_map(|root| lift(&integral, root, field.prime(), is_root)).collect()
}

fn lift(polynomial: &[Integer], root: u64, prime: u64, is_root: impl Fn(&Rational) -> bool) -> Option<Rational> {
    // The numerator and denominator of a root divide coefficients.
    let height = polynomial.iter().map(BitTest::bit_len).max()?;
    let (mut root, mut modulus) = (Natural::from(root), Natural::from(prime));
    loop {
        let found = wang::rational(&root, &modulus, 0).filter(&is_root);
        if found.is_some() || modulus.bit_len() > 2 * height + 4 {
            return found;
        }
        modulus = modulus.sqr();
        let signed_modulus = Integer::from(modulus.clone());
        let (mut value, mut slope) = (Integer::ZERO, Integer::ZERO);
        for coefficient in polynomial.iter().rev() {
            slope = (slope * &root + &value) % &signed_modulus;
            value = (value * &root + coefficient) % &signed_modulus;
        }
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        let step = value * ring.reduce(slope).inv()?.residue();
        root = (Integer::from(root) - step).rem_euclid(signed_modulus);
    }
}
