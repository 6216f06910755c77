//! The extended Euclidean algorithm on long integers, which can be stopped after any step. Lehmer's method takes many
//! steps at once, in one pass over the words.

use dashu_base::{DivRem, Sign};
use dashu_int::Word;

use super::{Integer, Natural};

/// The last two remainders of the algorithm on a modulus and a residue, as words from the lowest on. Each remainder is
/// congruent to its factor times the residue.
pub struct Euclid {
    /// Both have the same length.
    remainders: [Vec<Word>; 2],
    /// The absolute values, which have the same length too. The signs alternate.
    factors: [Vec<Word>; 2],
    last_sign: Sign,
}

impl Euclid {
    /// The residue is below the modulus.
    pub fn new(residue: &Natural, modulus: &Natural) -> Self {
        let factors = padded([&Natural::ZERO, &Natural::ONE]);
        Self { remainders: padded([modulus, residue]), factors, last_sign: Sign::Positive }
    }

    /// The last remainder.
    pub fn remainder(&self) -> Natural {
        Natural::from_words(&self.remainders[1])
    }

    pub fn remainder_bits(&self) -> usize {
        bits(&self.remainders[1])
    }

    /// About the bits of the next quotient.
    pub fn quotient_bits(&self) -> usize {
        bits(&self.remainders[0]) - self.remainder_bits()
    }

    /// The factor of the last remainder.
    pub fn factor(&self) -> Integer {
        Integer::from_parts(self.last_sign, Natural::from_words(&self.factors[1]))
    }

    pub fn factor_bits(&self) -> usize {
        bits(&self.factors[1])
    }

    /// One division step, or with `may_leap` all the steps whose quotients the leading words determine. The last
    /// remainder must not be zero.
    pub fn advance(&mut self, may_leap: bool) {
        let leading = leading_words(&self.remainders);
        if let Some(steps) = may_leap.then(|| lehmer_steps(leading)).flatten() {
            return self.apply(steps);
        }
        if leading[1] >> 32 > 0 {
            // With a dividend below 2⁶² and a divisor from 2³² on, this quotient is right or too small by one.
            self.apply([[0, 1], [1, -(leading[0] / (leading[1] + 1))]]);
            if self.remainders[1].iter().rev().ge(self.remainders[0].iter().rev()) {
                self.apply([[1, 0], [-1, 1]]);
            }
            return;
        }
        let numbers = |pair: &[Vec<Word>; 2]| pair.each_ref().map(|words| Natural::from_words(words));
        let ([first, second], [earlier, later]) = (numbers(&self.remainders), numbers(&self.factors));
        let (quotient, next) = first.div_rem(&second);
        self.remainders = padded([&second, &next]);
        self.factors = padded([&later, &(earlier + &later * quotient)]);
        self.last_sign = -self.last_sign;
    }

    /// Multiplies the remainders by a matrix whose signs alternate, and keeps their factors in step. The last factor
    /// takes the sign of the one before it if that enters with a positive coefficient.
    fn apply(&mut self, steps: [[i64; 2]; 2]) {
        transform(&mut self.remainders, steps);
        transform(&mut self.factors, steps.map(|row| row.map(i64::abs)));
        self.last_sign *= Sign::from(steps[1][0] > 0);
    }
}

/// The words of two numbers, with zeros at the end of the shorter.
fn padded(numbers: [&Natural; 2]) -> [Vec<Word>; 2] {
    let length = numbers[0].as_words().len().max(numbers[1].as_words().len());
    numbers.map(|number| {
        let mut words = Vec::with_capacity(length + 8);
        words.extend_from_slice(number.as_words());
        words.resize(length, 0);
        words
    })
}

fn bits(words: &[Word]) -> usize {
    let top = words.iter().rposition(|&word| word != 0);
    top.map_or(0, |top| top * Word::BITS as usize + words[top].ilog2() as usize + 1)
}

/// Multiplies two numbers by a matrix that keeps them from becoming negative.
fn transform([first, second]: &mut [Vec<Word>; 2], matrix: [[i64; 2]; 2]) {
    let mut carries = [0i128; 2];
    for (x, y) in first.iter_mut().zip(second.iter_mut()) {
        let sum = |row: usize| {
            i128::from(matrix[row][0]) * i128::from(*x) + i128::from(matrix[row][1]) * i128::from(*y) + carries[row]
        };
        let sums = [sum(0), sum(1)];
        [*x, *y] = sums.map(|sum| sum as Word);
        carries = sums.map(|sum| sum >> Word::BITS);
    }
    while carries != [0, 0] {
        first.push(carries[0] as Word);
        second.push(carries[1] as Word);
        carries = carries.map(|carry| carry >> Word::BITS);
    }
    while first.last() == Some(&0) && second.last() == Some(&0) {
        first.pop();
        second.pop();
    }
}

/// The highest 62 bits of a, and the bits of b ≤ a at the same places.
fn leading_words(pair @ [a, _]: &[Vec<Word>; 2]) -> [i64; 2] {
    let (shift, word_bits) = (bits(a).saturating_sub(62), Word::BITS as usize);
    pair.each_ref().map(|words| {
        let higher = words[shift / word_bits..].iter().rev();
        (higher.fold(0u128, |sum, &word| sum << Word::BITS | u128::from(word)) >> (shift % word_bits)) as i64
    })
}

/// The steps that the leading words decide, as a matrix.
fn lehmer_steps([mut u, mut v]: [i64; 2]) -> Option<[[i64; 2]; 2]> {
    let [mut upper, mut lower] = [[1, 0], [0, 1]];
    while v + lower[0] > 0 && v + lower[1] > 0 {
        let quotient = (u + upper[0]) / (v + lower[0]);
        if quotient != (u + upper[1]) / (v + lower[1]) {
            break;
        }
        (upper, lower) = (lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]);
        (u, v) = (v, u - quotient * v);
    }
    (upper[1] != 0).then_some([upper, lower])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn steps_and_leaps_land_on_the_steps_of_the_plain_algorithm(
            words in [prop::collection::vec(any::<Word>(), 0..7), prop::collection::vec(any::<Word>(), 0..7)],
            common_words in 0..3usize,
            may_leap: bool,
        ) {
            // A long common factor makes the last division exact, which leading words cannot tell.
            let common = Natural::from(Word::MAX / 3).pow(common_words);
            let [residue, excess] = words.map(|words| Natural::from_words(&words) * &common);
            let modulus = &residue + excess + common;
            let mut euclid = Euclid::new(&residue, &modulus);
            let (mut remainders, mut factors) = ([modulus, residue], [Integer::ZERO, Integer::ONE]);
            while euclid.remainder_bits() > 0 {
                euclid.advance(may_leap);
                while remainders[1] > euclid.remainder() {
                    let (quotient, next) = (&remainders[0]).div_rem(&remainders[1]);
                    factors = [factors[1].clone(), &factors[0] - &factors[1] * quotient];
                    remainders = [remainders[1].clone(), next];
                }
                prop_assert_eq!((&remainders[1], &factors[1]), (&euclid.remainder(), &euclid.factor()));
            }
        }
    }
}
