//! The ring ℤ[1/N] for a smooth N: exact rational arithmetic without gcds.
//!
//! A normal form divides only by leading coefficients, so all its denominators are products of a
//! few primes that are known in advance. A number is kept as an integer times powers of these.

use std::cell::Cell;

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

    /// The product, if it is one word.
    #[inline]
    fn word_times_powers(&self, words: &[Word], exponents: Exponents) -> Option<Word> {
        let &[word] = words else { return None };
        self.powers
            .iter()
            .zip(exponents)
            .try_fold(word, |word, (powers, exponent)| word.checked_mul(*powers.get(exponent as usize)?))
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

    /// `Σ aᵢ·bᵢ` over one common denominator, accumulated in place in `sum`. The powers that align a
    /// product go into its first factor, which callers make the short one.
    fn sum_of_products<'a>(
        &self,
        products: impl Iterator<Item = (&'a Scaled, &'a Scaled)> + Clone,
        sum: &mut WordSum,
    ) -> Scaled {
        let products = products.filter(|(a, b)| !b.mantissa.is_zero() && !a.mantissa.is_zero());
        let exponents_of = |(a, b): (&Scaled, &Scaled)| zip_with(a.exponents, b.exponents, |a, b| a + b);
        let Some(exponents) = products.clone().map(exponents_of).reduce(|a, b| zip_with(a, b, i32::min)) else {
            return self.zero();
        };
        for (a, b) in products {
            let excess = zip_with(exponents_of((a, b)), exponents, |own, least| own - least);
            let ((sign, short), (other_sign, long)) = (a.mantissa.as_sign_words(), b.mantissa.as_sign_words());
            match self.word_times_powers(short, excess) {
                Some(word) => sum.add_multiple(&[word], long, sign != other_sign),
                None => sum.add_product(&self.times_powers(a.mantissa.clone(), excess), &b.mantissa),
            }
        }
        Scaled { mantissa: sum.take(), exponents }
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
        let one = self.one();
        self.sum_of_products([(&one, a), (&one, b)].into_iter(), &mut WordSum::default())
    }

    fn neg(&self, a: &Scaled) -> Scaled {
        Scaled { mantissa: -&a.mantissa, exponents: a.exponents }
    }

    fn mul(&self, a: &Scaled, b: &Scaled) -> Scaled {
        Scaled { mantissa: &a.mantissa * &b.mantissa, exponents: zip_with(a.exponents, b.exponents, |a, b| a + b) }
    }

    fn add_combination(&self, row: &mut [Scaled], terms: &[Term<Scaled>], rows: &[Scaled]) {
        self.control.check();
        let one = self.one();
        let mut sum = SUM.take();
        for (column, entry) in row.iter_mut().enumerate() {
            let products = terms.iter().map(|(factor, offset)| (factor, &rows[offset + column]));
            *entry = self.sum_of_products(products.chain([(&one, &*entry)]), &mut sum);
        }
        SUM.set(sum);
    }
}

thread_local! {
    /// Its buffers serve one sum after the other.
    static SUM: Cell<WordSum> = Cell::default();
}
