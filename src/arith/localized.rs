//! The ring ℤ[1/N] for a smooth N: exact rational arithmetic without gcds.
//!
//! A normal form divides only by leading coefficients, so all its denominators are products of a
//! few primes that are known in advance. A number is kept as an integer times powers of these.

use dashu_base::DivRem;
use dashu_int::{DoubleWord, Word};

use super::{Integer, Natural, Rational, Ring, Term};
use crate::control::Control;

const MAX_PRIMES: usize = 6;
const TRIAL_DIVISION_BOUND: u64 = 1 << 12;

type Exponents = [i32; MAX_PRIMES];

#[derive(Clone, Debug)]
pub struct Localized {
    primes: Vec<u64>,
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
        (primes.len() <= MAX_PRIMES).then(|| Self { primes, control: control.clone() })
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
        for (&prime, exponent) in self.primes.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
            match prime.checked_pow(exponent as u32) {
                Some(power) => value *= power,
                None => value *= Natural::from(prime).pow(exponent as usize),
            }
        }
        value
    }

    /// `Σ aᵢ·bᵢ` over one common denominator, accumulated in place in `sum`. The powers that align a
    /// product go into its first factor, which callers make the short one.
    fn sum_of_products<'a>(
        &self,
        products: impl Iterator<Item = (&'a Scaled, &'a Scaled)> + Clone,
        sum: &mut Words,
    ) -> Scaled {
        let products = products.filter(|(a, b)| !b.mantissa.is_zero() && !a.mantissa.is_zero());
        let exponents_of = |(a, b): (&Scaled, &Scaled)| zip_with(a.exponents, b.exponents, |a, b| a + b);
        let Some(exponents) = products.clone().map(exponents_of).reduce(|a, b| zip_with(a, b, i32::min)) else {
            return self.zero();
        };
        sum.0.clear();
        for (a, b) in products {
            let excess = zip_with(exponents_of((a, b)), exponents, |own, least| own - least);
            sum.add_product(&self.times_powers(a.mantissa.clone(), excess), &b.mantissa);
        }
        Scaled { mantissa: sum.take(), exponents }
    }
}

/// An integer in two's complement, lowest word first. Its top word holds only sign and carries.
#[derive(Default)]
struct Words(Vec<Word>);

impl Words {
    fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|top| top.leading_zeros() == 0)
    }

    fn add_product(&mut self, short: &Integer, long: &Integer) {
        let ((sign, short), (other_sign, long)) = (short.as_sign_words(), long.as_sign_words());
        let extension = if self.is_negative() { Word::MAX } else { 0 };
        self.0.resize(self.0.len().max(short.len() + long.len() + 1), extension);
        // To subtract, add to the complement: x − y = ¬(¬x + y).
        let mask = if sign == other_sign { 0 } else { Word::MAX };
        for (shift, &factor) in short.iter().enumerate() {
            let (window, above) = self.0[shift..].split_at_mut(long.len());
            let mut carry: DoubleWord = 0;
            let mut add = |word: &mut Word, product: DoubleWord| {
                let total = product + DoubleWord::from(*word ^ mask) + carry;
                (*word, carry) = (total as Word ^ mask, total >> Word::BITS);
            };
            window
                .iter_mut()
                .zip(long)
                .for_each(|(word, &other)| add(word, DoubleWord::from(factor) * DoubleWord::from(other)));
            above.iter_mut().for_each(|word| add(word, 0));
        }
    }

    fn take(&mut self) -> Integer {
        if !self.is_negative() {
            return Natural::from_words(&self.0).into();
        }
        self.0.iter_mut().for_each(|word| *word = !*word);
        -Integer::from(Natural::from_words(&self.0) + 1u8)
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
        self.sum_of_products([(&one, a), (&one, b)].into_iter(), &mut Words::default())
    }

    fn neg(&self, a: &Scaled) -> Scaled {
        Scaled { mantissa: -&a.mantissa, exponents: a.exponents }
    }

    fn mul(&self, a: &Scaled, b: &Scaled) -> Scaled {
        Scaled { mantissa: &a.mantissa * &b.mantissa, exponents: zip_with(a.exponents, b.exponents, |a, b| a + b) }
    }

    fn add_combination(&self, row: &mut [Scaled], terms: &[Term<Scaled>], rows: &[Scaled]) {
        self.control.check();
        let (one, mut sum) = (self.one(), Words(Vec::with_capacity(128)));
        for (column, entry) in row.iter_mut().enumerate() {
            let products = terms.iter().map(|(factor, offset)| (factor, &rows[offset + column]));
            *entry = self.sum_of_products(products.chain([(&one, &*entry)]), &mut sum);
        }
    }
}
