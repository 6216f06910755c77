//! From some rational powers of rational numbers to the number field that they generate, with the value of each power.
//!
//! The bases are factored into pairwise coprime integers, none of them a perfect power. By the theorem of Besicovitch
//! and Mordell, the real roots of such integers are independent. So each root is one step in a tower of extensions, and
//! a number has only one form: sqrt(8) is 2·sqrt(2).

use algebra::arith::{Field, Fraction, Integer, Natural, Rational, Ring};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Number};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use num_integer::Integer as _;

/// The largest degree of the field. Only about one prime in as many as the degree has all the roots.
const MAX_DEGREE: i64 = 1 << 12;
/// Squares of primes below this are taken out of a root.
const SMALL_PRIMES: u16 = 100;
const MAX_BITS: usize = 1 << 12;

/// A rational power of a rational number that is not zero.
#[derive(Clone)]
pub struct Power {
    pub base: Rational,
    pub exponent: Fraction,
}

/// The root of an integer with the given index: the positive real root, or i for the square root of −1.
pub struct Radical {
    pub radicand: Integer,
    pub index: i64,
}

impl Radical {
    fn name(&self) -> String {
        let Self { radicand, index } = self;
        if *index == 2 { format!("sqrt({radicand})") } else { format!("({radicand}^(1/{index}))") }
    }

    /// The radical that a generator of a field is named after.
    pub fn from_name(name: &str) -> Option<Self> {
        let square_root = || Some((name.strip_prefix("sqrt(")?.strip_suffix(')')?, "2"));
        let (radicand, index) =
            square_root().or_else(|| name.strip_prefix('(')?.strip_suffix("))")?.split_once("^(1/"))?;
        Some(Self { radicand: radicand.parse().ok()?, index: index.parse().ok()? })
    }
}

impl Power {
    fn integers(&self) -> [Natural; 2] {
        [self.base.numerator().unsigned_abs(), self.base.denominator().clone()]
    }

    /// The exponent of `factor` in this power: its multiplicity in the base, times the exponent of the power.
    fn exponent_of(&self, factor: &Natural) -> Fraction {
        let [above, below] = self.integers().map(|mut integer| integer.remove(factor).unwrap_or(0) as i64);
        self.exponent * (above - below)
    }

    fn is_imaginary(&self) -> bool {
        self.base < Rational::ZERO && self.exponent.denom().is_even()
    }
}

/// The field in which some powers lie.
pub struct Radicals {
    pub field: CoefficientField,
    /// The coprime integers, each with the index and the value of its root.
    roots: Vec<Root>,
    imaginary_unit: Option<Number>,
}

struct Root {
    radicand: Natural,
    index: i64,
    value: Number,
}

impl Radicals {
    pub fn new(powers: &[Power], control: &Control) -> Result<Self> {
        if powers.iter().any(|power| power.is_imaginary() && *power.exponent.denom() != 2) {
            return Err(Error::invalid("a higher even root of a negative number is ambiguous: name it with --minpoly"));
        }
        if powers.iter().flat_map(Power::integers).any(|integer| integer.bit_len() > MAX_BITS) {
            return Err(Error::limit(format!("a number under a root has more than {MAX_BITS} bits")));
        }
        let mut radicals =
            Self { field: CoefficientField::rationals(control), roots: Vec::new(), imaginary_unit: None };
        for radicand in coprime_base(powers.iter().flat_map(Power::integers).collect()) {
            let indices = powers.iter().map(|power| *power.exponent_of(&radicand).denom());
            let index = indices.fold(1, |index, next| index.lcm(&next).min(MAX_DEGREE + 1));
            let value = radicals.adjoin(&Radical { radicand: radicand.clone().into(), index })?;
            radicals.roots.push(Root { radicand, index, value });
        }
        if powers.iter().any(Power::is_imaginary) {
            radicals.imaginary_unit = Some(radicals.adjoin(&Radical { radicand: Integer::NEG_ONE, index: 2 })?);
        }
        Ok(radicals)
    }

    fn adjoin(&mut self, radical: &Radical) -> Result<Number> {
        let radicand = Number::Prime(radical.radicand.clone().into());
        if radical.index == 1 {
            return Ok(radicand);
        }
        if self.field.degree() as i64 * radical.index > MAX_DEGREE {
            return Err(Error::limit(format!("the roots generate a field of a degree above {MAX_DEGREE}")));
        }
        let ring = self.field.generator_ring(1);
        let relation = ring.sub(ring.pow(&ring.variable(0), radical.index as u32), &ring.constant(radicand));
        self.field = self.field.with_irreducible(&radical.name(), &relation)?;
        Ok(self.field.last_generator())
    }

    /// The value of a power, or `None` if it needs a root that this field was not built with. An odd root of a negative
    /// number is taken to be real.
    pub fn value(&self, power: &Power) -> Option<Number> {
        let field = &self.field;
        let signed = |base: &Number, exponent: i64| {
            let size = field.pow(base, exponent.unsigned_abs());
            if exponent < 0 { field.inv(&size) } else { size }
        };
        let mut value = match *power.exponent.denom() {
            _ if power.base > Rational::ZERO => Number::ONE,
            2 => signed(self.imaginary_unit.as_ref()?, *power.exponent.numer()),
            index => index.is_odd().then(|| signed(&field.integer(-1), *power.exponent.numer()))?,
        };
        let mut rest = power.integers();
        for Root { radicand, index, value: root } in &self.roots {
            let exponent = Some(power.exponent_of(radicand) * *index).filter(Fraction::is_integer)?;
            value = field.mul(&value, &signed(root, exponent.to_integer()));
            rest.iter_mut().for_each(|integer| _ = integer.remove(radicand));
        }
        rest.iter().all(Natural::is_one).then_some(value)
    }

    /// The first generator that is not rational.
    pub fn first_name(&self) -> Option<String> {
        self.field.names().into_iter().next()
    }
}

/// Ascending, pairwise coprime integers that are no perfect powers, and of which the given ones are products.
fn coprime_base(mut pending: Vec<Natural>) -> Vec<Natural> {
    let divides_twice = |small: &u16| pending.iter().any(|integer| integer % small.pow(2) == 0);
    let squared: Vec<Natural> = (2..SMALL_PRIMES).filter(divides_twice).map(Natural::from).collect();
    pending.extend(squared);
    let mut base: Vec<Natural> = Vec::new();
    while let Some(integer) = pending.pop() {
        match base.iter().position(|known| !known.gcd(&integer).is_one()) {
            _ if integer.is_one() => {}
            None => base.push(integer),
            Some(place) => {
                let known = base.swap_remove(place);
                let common = (&known).gcd(&integer);
                pending.extend([known / &common, integer / &common, common]);
            }
        }
    }
    let least_root = |integer: Natural| {
        let exact = |index: usize| Some(integer.nth_root(index)).filter(|root| root.pow(index) == integer);
        (2..integer.bit_len()).rev().find_map(exact).unwrap_or(integer)
    };
    let mut base: Vec<Natural> = base.into_iter().map(least_root).collect();
    base.sort();
    base
}
