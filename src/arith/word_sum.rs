//! Sums of products of long integers, accumulated in place.

use dashu_base::Sign;
use dashu_int::{DoubleWord, Word};

use super::{Integer, Natural};

/// The sums of the positive and of the negative terms, lowest word first.
#[derive(Default)]
pub struct WordSum([Vec<Word>; 2]);

impl WordSum {
    pub fn add_product(&mut self, short: &Integer, long: &Integer) {
        let ((sign, short), (other_sign, long)) = (short.as_sign_words(), long.as_sign_words());
        self.add_multiple(short, long, sign != other_sign);
    }

    #[inline]
    pub fn add_multiple(&mut self, short: &[Word], long: &[Word], is_negative: bool) {
        let sum = &mut self.0[usize::from(is_negative)];
        // The top word takes the carries.
        if sum.len() <= short.len() + long.len() {
            sum.resize(short.len() + long.len() + 1, 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            let (window, above) = sum[shift..].split_at_mut(long.len());
            let mut carry: Word = 0;
            for (word, &other) in window.iter_mut().zip(long) {
                let total = DoubleWord::from(factor) * DoubleWord::from(other)
                    + DoubleWord::from(*word)
                    + DoubleWord::from(carry);
                (*word, carry) = (total as Word, (total >> Word::BITS) as Word);
            }
            for word in above {
                let (total, overflows) = word.overflowing_add(carry);
                (*word, carry) = (total, overflows.into());
                if !overflows {
                    break;
                }
            }
        }
    }

    /// The sum so far. The next one starts from zero.
    pub fn take(&mut self) -> Integer {
        let [positive, negative] = &mut self.0;
        for side in [&mut *positive, &mut *negative] {
            while side.pop_if(|top| *top == 0).is_some() {}
        }
        let is_negative =
            positive.len().cmp(&negative.len()).then_with(|| positive.iter().rev().cmp(negative.iter().rev())).is_lt();
        let (larger, smaller) = if is_negative { (negative, positive) } else { (positive, negative) };
        let (window, above) = larger.split_at_mut(smaller.len());
        let mut borrow = false;
        for (word, &other) in window.iter_mut().zip(&*smaller) {
            let difference = DoubleWord::from(*word).wrapping_sub(DoubleWord::from(other) + DoubleWord::from(borrow));
            (*word, borrow) = (difference as Word, difference >> Word::BITS != 0);
        }
        for word in above {
            (*word, borrow) = word.overflowing_sub(borrow.into());
            if !borrow {
                break;
            }
        }
        smaller.clear();
        let size = Natural::from_words(larger);
        larger.clear();
        Integer::from_parts(if is_negative { Sign::Negative } else { Sign::Positive }, size)
    }
}
