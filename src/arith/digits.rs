//! Long integers as signed digits, for sums of many products with short factors.
//!
//! A number is Σ digitᵢ·2^(56·i), lowest digit first, with digits of either sign below 2⁵⁶ in size.
//! So a sum needs no signs or comparisons, and its carries can wait until it is complete.

use dashu_base::{Sign, UnsignedAbs};

use super::{Integer, Natural};

pub type Digit = i64;

const BYTES: usize = 7;
const BITS: usize = 8 * BYTES;
/// Every digit is smaller than this in size.
pub const RADIX: Digit = 1 << BITS;
/// A column has room for this many products.
const MOST_PRODUCTS: usize = 1 << 14;

/// Replaces `digits` by those of a number.
pub fn from_integer(number: &Integer, digits: &mut Vec<Digit>) {
    digits.clear();
    if let Some(digit) = Digit::try_from(number).ok().filter(|digit| (1 - RADIX..RADIX).contains(digit)) {
        return digits.push(digit);
    }
    let sign = if number.sign() == Sign::Negative { -1 } else { 1 };
    let digit = |bytes: &[u8]| sign * bytes.iter().rev().fold(0, |digit, &byte| digit << 8 | Digit::from(byte));
    digits.extend(number.unsigned_abs().to_le_bytes().chunks(BYTES).map(digit));
}

/// The number with these digits, of which the last is not zero.
pub fn to_integer(digits: &[Digit]) -> Integer {
    let sign = digits.last().map_or(0, |top| top.signum());
    let (mut bytes, mut carry) = (Vec::with_capacity(BYTES * digits.len()), 0);
    for digit in digits {
        let total = sign * digit + carry;
        bytes.extend_from_slice(&total.to_le_bytes()[..BYTES]);
        carry = total >> BITS;
    }
    Integer::from_parts(if sign < 0 { Sign::Negative } else { Sign::Positive }, Natural::from_le_bytes(&bytes))
}

/// Multiplies by a single digit.
#[inline]
pub fn scale(digits: &mut Vec<Digit>, factor: Digit) {
    let mut carry = 0;
    for digit in digits.iter_mut() {
        *digit = split(i128::from(*digit) * i128::from(factor), &mut carry);
    }
    while carry != 0 {
        digits.push(split(0, &mut carry));
    }
}

/// The digit of least size for `value + carry`. The rest is the next carry.
#[inline]
fn split(value: i128, carry: &mut i128) -> Digit {
    let total = value + i128::from(RADIX / 2) + *carry;
    *carry = total >> BITS;
    (total as Digit & (RADIX - 1)) - RADIX / 2
}

/// A sum of products, column by column.
#[derive(Clone, Default)]
pub struct Sum {
    /// They are zero from `length` on.
    columns: Vec<i128>,
    length: usize,
    products: usize,
}

impl Sum {
    /// The most digits that [`Self::take`] writes. It is zero if nothing was added.
    pub fn room(&self) -> usize {
        if self.length == 0 { 0 } else { self.length + 2 }
    }

    #[inline]
    pub fn add_product(&mut self, short: &[Digit], long: &[Digit]) {
        for (shift, &factor) in short.iter().enumerate() {
            if self.products == MOST_PRODUCTS {
                self.settle();
            }
            self.products += 1;
            self.reach(shift + long.len());
            for (column, &digit) in self.columns[shift..].iter_mut().zip(long) {
                *column += i128::from(factor) * i128::from(digit);
            }
        }
    }

    /// Appends the digits of the sum, up to the last that is not zero. The next sum starts from zero.
    #[inline]
    pub fn take(&mut self, digits: &mut Vec<Digit>) {
        let (start, mut carry) = (digits.len(), 0);
        digits.extend(self.columns[..self.length].iter_mut().map(|column| split(std::mem::take(column), &mut carry)));
        while carry != 0 {
            digits.push(split(0, &mut carry));
        }
        while digits.len() > start && digits.pop_if(|top| *top == 0).is_some() {}
        (self.length, self.products) = (0, 0);
    }

    #[inline]
    fn reach(&mut self, length: usize) {
        self.length = self.length.max(length);
        if self.columns.len() < length {
            self.columns.resize(2 * length, 0);
        }
    }

    /// Carries, to make room in the columns.
    #[cold]
    fn settle(&mut self) {
        let mut digits = Vec::new();
        self.take(&mut digits);
        self.add_product(&[1], &digits);
    }
}
