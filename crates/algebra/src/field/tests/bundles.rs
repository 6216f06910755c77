//! Lifting from bundles of primes.

use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::arith::{Field, Mode, Rational};
use crate::control::Control;
use crate::error::Result;
use crate::field::modular::Computation;
use crate::field::{CoefficientField, Number, Place, bundled};

/// What goes wrong in a bundle.
#[derive(Clone, Copy, Debug)]
enum Mishap {
    None,
    VanishingPivot,
    NoRoom,
    WrongShape,
    WrongValues,
}

/// Inverts its numbers.
struct Inverses {
    numbers: Vec<Number>,
    mishap: Mishap,
    single_runs: AtomicUsize,
}

impl Hash for Inverses {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.numbers.hash(state);
    }
}

impl Computation for Inverses {
    type Shape = bool;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(bool, Vec<F::Elem>)> {
        let field = &place.field;
        let mut values = place.numbers(&self.numbers)?;
        field.invert_all(&mut values);
        if field.characteristic() > 1 << 30 {
            self.single_runs.fetch_add(1, Relaxed);
            return Ok((true, values));
        }
        match self.mishap {
            Mishap::None | Mishap::WrongShape => {}
            Mishap::VanishingPivot => values[0] = field.inv(&field.integer(field.characteristic() as i64)),
            Mishap::NoRoom => place.admit(usize::MAX)?,
            Mishap::WrongValues => values[0] = field.one(),
        }
        Ok((!matches!(self.mishap, Mishap::WrongShape), values))
    }
}

impl bundled::LongComputation for Inverses {
    fn runs(_: &bool) -> Vec<usize> {
        vec![1, 0, 2]
    }

    fn expected_bits(_: &bool) -> usize {
        900
    }
}

#[test]
fn bundles_give_the_exact_result_whatever_goes_wrong_in_them() {
    let rationals = CoefficientField::rationals(&Control::default());
    let powers = |above: i64, below: i64| {
        let base = Rational::from(above) / Rational::from(below);
        Vec::from_iter([1, 30, 201].map(|exponent| Number::Prime(base.pow(exponent))))
    };
    for mishap in [Mishap::None, Mishap::VanishingPivot, Mishap::NoRoom, Mishap::WrongShape, Mishap::WrongValues] {
        let computation = Inverses { numbers: powers(-22, 7), mishap, single_runs: AtomicUsize::new(0) };
        let result = bundled::solve(&computation, &rationals, Mode::Modular).unwrap();
        assert_eq!(result, (true, powers(7, -22)), "{mishap:?}");
        // Single primes alone need over thirty runs. Only the first bundle has a bound on its room.
        let has_used_bundles = computation.single_runs.into_inner() < 20;
        assert_eq!(has_used_bundles, matches!(mishap, Mishap::None | Mishap::NoRoom), "{mishap:?}");
    }
}
