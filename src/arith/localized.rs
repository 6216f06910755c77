//! The ring ℤ[1/N] for a smooth N: exact rational arithmetic without gcds.
//!
//! A normal form divides only by leading coefficients, so all its denominators are products of a
//! few primes that are known in advance. A number is kept as an integer times powers of these.

use std::cell::RefCell;

use dashu_base::DivRem;
use dashu_int::Word;

use super::word_sum::WordSum;
use super::{Integer, Natural, Rational, Ring, Term};
use crate::control::Control;

const MAX_PRIMES: usize = 6;
const TRIAL_DIVISION_BOUND: u64 = 1 << 12;

type Exponents = [i32; MAX_PRIMES];

#[derive(Clone, Debug)]
pub struct Localized {
    primes: Vec<u64>,
    /// For each prime, its powers that fit a word.
    powers: Vec<Vec<Word>>,
    control: Control,
}

/// `mantissa · Π primeᵢ^exponentᵢ`. The mantissa may contain the primes as well.
#[derive(Clone, Debug)]
pub struct Scaled {
    mantissa: Integer,
    exponents: Exponents,
}

impl Localized {
    /// The least such ring that contains `numbers`, if their denominators have only a few small prime factors.
    pub fn containing<'a>(numbers: impl IntoIterator<Item = &'a Rational>, control: &Control) -> Option<Self> {
        let mut primes = Vec::new();
        for number in numbers {
            let mut rest = Integer::from(number.denominator().clone());
            for &prime in &primes {
                remove_factor(&mut rest, prime);
            }
            let mut candidates = 2..TRIAL_DIVISION_BOUND;
            while !rest.is_one() {
                primes.push(candidates.find(|&candidate| remove_factor(&mut rest, candidate) > 0)?);
            }
        }
        let powers =
            |&prime: &u64| std::iter::successors(Some(1), |power: &Word| power.checked_mul(prime as Word)).collect();
        (primes.len() <= MAX_PRIMES).then(|| Self {
            powers: primes.iter().map(powers).collect(),
            primes,
            control: control.clone(),
        })
    }

    /// The image of a number that this ring contains.
    pub fn embed(&self, number: &Rational) -> Scaled {
        let mut scaled = Scaled { mantissa: number.numerator().clone(), exponents: [0; MAX_PRIMES] };
        let mut denominator = Integer::from(number.denominator().clone());
        for (exponent, &prime) in scaled.exponents.iter_mut().zip(&self.primes) {
            *exponent = remove_factor(&mut scaled.mantissa, prime) - remove_factor(&mut denominator, prime);
        }
        assert!(denominator.is_one(), "the number lies outside the ring");
        scaled
    }

    pub fn to_rational(&self, number: &Scaled) -> Rational {
        let numerator = self.times_powers(number.mantissa.clone(), number.exponents.map(|e| e.max(0)));
        let denominator = self.times_powers(Integer::ONE, number.exponents.map(|e| (-e).max(0)));
        Rational::from_parts_signed(numerator, denominator)
    }

    fn times_powers(&self, mut value: Integer, exponents: Exponents) -> Integer {
        for (powers, exponent) in self.powers.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
            match powers.get(exponent as usize) {
                _ if powers[1] == 2 => value <<= exponent as usize,
                Some(&power) => value *= power,
                None => value *= Natural::from(powers[1]).pow(exponent as usize),
            }
        }
        value
    }

    /// `entry += Σ factor·rows[offset]` over one common denominator, accumulated in place in `sum`.
    /// The powers that align a product go into its factor, which is the short one.
    fn add_products(&self, entry: &mut Scaled, terms: &[Term<Scaled>], rows: &[Scaled], sum: &mut WordSum) {
        let is_term =
            |(factor, offset): &&Term<Scaled>| !rows[*offset].mantissa.is_zero() && !factor.mantissa.is_zero();
        let mut least = if entry.mantissa.is_zero() { [i32::MAX; MAX_PRIMES] } else { entry.exponents };
        let mut is_touched = false;
        for (factor, offset) in terms.iter().filter(is_term) {
            let exponents = factor.exponents.iter().zip(&rows[*offset].exponents).take(self.primes.len());
            least.iter_mut().zip(exponents).for_each(|(least, (a, b))| *least = (a + b).min(*least));
            is_touched = true;
        }
        if !is_touched {
            return;
        }
        least[self.primes.len()..].fill(0);
        for (factor, offset) in terms.iter().filter(is_term) {
            self.add_aligned(sum, factor, &rows[*offset], &least);
        }
        if !entry.mantissa.is_zero() {
            self.add_aligned(sum, &self.one(), entry, &least);
        }
        *entry = Scaled { mantissa: sum.take(), exponents: least };
    }

    #[inline]
    fn add_aligned(&self, sum: &mut WordSum, short: &Scaled, long: &Scaled, least: &Exponents) {
        let excess = |i: usize| short.exponents[i] + long.exponents[i] - least[i];
        if let ((sign, &[word]), (other_sign, words)) = (short.mantissa.as_sign_words(), long.mantissa.as_sign_words())
        {
            let times =
                |word: Word, (i, powers): (usize, &Vec<Word>)| word.checked_mul(*powers.get(excess(i) as usize)?);
            if let Some(word) = self.powers.iter().enumerate().try_fold(word, times) {
                return sum.add_multiple(&[word], words, sign != other_sign);
            }
        }
        sum.add_product(&self.times_powers(short.mantissa.clone(), std::array::from_fn(excess)), &long.mantissa);
    }
}

fn zip_with(a: Exponents, b: Exponents, combine: impl Fn(i32, i32) -> i32) -> Exponents {
    std::array::from_fn(|i| combine(a[i], b[i]))
}

/// Divides `value` by `factor` as often as possible, and counts how often.
fn remove_factor(value: &mut Integer, factor: u64) -> i32 {
    let mut count = 0;
    while !value.is_zero() {
        let (quotient, 0) = (&*value).div_rem(factor as i64) else { break };
        (*value, count) = (quotient, count + 1);
    }
    count
}

impl Ring for Localized {
    type Elem = Scaled;

    fn control(&self) -> &Control {
        &self.control
    }

    fn integer(&self, value: i64) -> Scaled {
        Scaled { mantissa: value.into(), exponents: [0; MAX_PRIMES] }
    }

    fn is_zero(&self, a: &Scaled) -> bool {
        a.mantissa.is_zero()
    }

    fn add(&self, a: &Scaled, b: &Scaled) -> Scaled {
        let mut sum = a.clone();
        self.add_combination(std::slice::from_mut(&mut sum), &[(self.one(), 0)], std::slice::from_ref(b));
        sum
    }

    fn neg(&self, a: &Scaled) -> Scaled {
        Scaled { mantissa: -&a.mantissa, exponents: a.exponents }
    }

    fn mul(&self, a: &Scaled, b: &Scaled) -> Scaled {
        Scaled { mantissa: &a.mantissa * &b.mantissa, exponents: zip_with(a.exponents, b.exponents, |a, b| a + b) }
    }

    fn add_combination(&self, row: &mut [Scaled], terms: &[Term<Scaled>], rows: &[Scaled]) {
        self.control.check();
        // Nothing in here can unwind, so the sum is always left at zero.
        SUM.with_borrow_mut(|sum| {
            for (column, entry) in row.iter_mut().enumerate() {
                self.add_products(entry, terms, &rows[column..], sum);
            }
        });
    }
}

thread_local! {
    /// Its buffers serve one sum after the other.
    static SUM: RefCell<WordSum> = RefCell::default();
}
