//! Finds the first rule whose lead divides a monomial, without trying the rules one by one.

use algebra::memory;
use algebra::poly::Monomial;

/// A set of rules has one bit for each.
type Word = u64;

pub struct RuleFinder {
    /// For each variable and each exponent up to its highest in a lead, the set of the rules whose leads have at most
    /// that exponent.
    sets: Vec<Vec<Word>>,
    highest_exponents: Vec<u32>,
    /// The words in a set.
    words: usize,
}

impl RuleFinder {
    pub fn new(variables: usize, leads: &[&Monomial]) -> Self {
        let words = leads.len().div_ceil(Word::BITS as usize);
        let exponents_of = |variable: usize| leads.iter().map(move |lead| lead.exponents()[variable]);
        let highest_exponents = Vec::from_iter((0..variables).map(|variable| exponents_of(variable).fold(0, u32::max)));
        let sets_of = |variable: usize| {
            let mut sets = memory::filled(0, (highest_exponents[variable] as usize + 1).saturating_mul(words));
            for (rule, exponent) in exponents_of(variable).enumerate() {
                sets[exponent as usize * words + rule / Word::BITS as usize] |= 1 << (rule % Word::BITS as usize);
            }
            (words..sets.len()).for_each(|index| sets[index] |= sets[index - words]);
            sets
        };
        Self { sets: (0..variables).map(sets_of).collect(), highest_exponents, words }
    }

    /// The index of the first lead that divides the monomial with these exponents.
    #[inline]
    pub fn first_divisor(&self, exponents: &[u32]) -> Option<usize> {
        (0..self.words).find_map(|word| {
            let capped = exponents.iter().zip(&self.highest_exponents).map(|(a, b)| *a.min(b) as usize);
            let sets = capped.zip(&self.sets).map(|(exponent, sets)| sets[exponent * self.words + word]);
            let divisors = sets.fold(Word::MAX, |all, set| all & set);
            (divisors != 0).then(|| word * Word::BITS as usize + divisors.trailing_zeros() as usize)
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(algebra::testing::seeded(32))]

        #[test]
        fn the_first_divisor_is_that_of_a_plain_search(
            leads in vec(vec(0..40u32, 3), 0..200),
            exponents in vec(0..45u32, 3),
        ) {
            let leads = Vec::from_iter(leads.into_iter().map(Monomial::from_iter));
            let monomial = Monomial::from_iter(exponents);
            let finder = RuleFinder::new(3, &Vec::from_iter(&leads));
            let expected = leads.iter().position(|lead| lead.divides(&monomial));
            prop_assert_eq!(finder.first_divisor(monomial.exponents()), expected);
        }
    }
}
