//! From a syntax tree to its power series up to a given order, by recursion over the tree.

use algebra::arith::{Ring, to_fraction};
use algebra::error::Error;
use algebra::field::Number;
use algebra::poly::{Monomial, checked_exponent};

use super::functions::{Function, singular};
use super::radicals::{Power, Radicals};
use super::series::{DivisionFailure, Jets, Series};
use super::syntax::Node;
use super::words::{Factor, Lexicon};

/// Why an evaluation stopped.
pub enum Halt {
    /// The evaluation must be repeated over a field that contains this root.
    NeedsRoot(Box<Power>),
    /// The evaluation must be repeated to a higher order.
    NeedsOrder,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<DivisionFailure> for Halt {
    fn from(failure: DivisionFailure) -> Self {
        match failure {
            DivisionFailure::NeedsOrder => Self::NeedsOrder,
            DivisionFailure::Refused(error) => Self::Failed(error),
        }
    }
}

pub struct Evaluation<'a> {
    pub jets: Jets<'a>,
    /// The variables, and then the parameters.
    pub lexicon: &'a Lexicon,
    pub parameters: &'a [Number],
    pub radicals: &'a Radicals,
}

/// A numerator and a denominator. They are divided only at the end, so that x³·x⁻¹ is a polynomial.
pub struct Quotient {
    pub above: Series,
    pub below: Series,
}

impl Quotient {
    /// The monomial that is left in the denominator when the common monomial is cancelled, if both are polynomials.
    pub fn poles(&self) -> Option<Monomial> {
        let content = |series: &Series| series.jet.monomial_content().filter(|_| series.tail.is_none());
        let (above, below) = (content(&self.above)?, content(&self.below)?);
        Some(below.div(&below.gcd(&above)))
    }
}

impl Evaluation<'_> {
    pub fn value(&self, node: &Node) -> Result<Series, Halt> {
        self.divided(self.quotient(node)?)
    }

    pub fn divided(&self, Quotient { above, below }: Quotient) -> Result<Series, Halt> {
        if below.as_constant().is_some_and(|constant| constant.is_one()) {
            return Ok(above);
        }
        Ok(self.jets.div(&above, &below)?)
    }

    fn whole(&self, series: Series) -> Quotient {
        Quotient { above: series, below: self.jets.constant(Number::ONE) }
    }

    /// The value of a node as the argument of a function. Its constant term must be known, or a higher order is asked
    /// for.
    fn argument(&self, node: &Node) -> Result<Series, Halt> {
        let series = self.value(node)?;
        if series.tail.as_ref().is_some_and(|tail| tail.order < 1) { Err(Halt::NeedsOrder) } else { Ok(series) }
    }

    pub fn quotient(&self, node: &Node) -> Result<Quotient, Halt> {
        let jets = &self.jets;
        Ok(match node {
            Node::Number(number) => self.whole(jets.constant(number.clone().into())),
            Node::Word(word, exponent) => self.whole(self.word(&self.lexicon.factors(word)?, exponent.unwrap_or(1))),
            Node::Power(base, exponent) => self.power(self.quotient(base)?, (*exponent).into()),
            Node::Raised { base, exponent, name } => self.raised(base, exponent, name)?,
            Node::Call { ratio, name, argument } => {
                let argument = self.argument(argument)?;
                let part = |function: Option<Function>| {
                    function.map_or_else(|| Ok(jets.constant(Number::ONE)), |known| known.apply(name, jets, &argument))
                };
                Quotient { above: part(ratio.above)?, below: part(ratio.below)? }
            }
            Node::Negative(operand) => {
                let negated = self.quotient(operand)?;
                Quotient { above: jets.scale(&negated.above, &jets.ring.field.integer(-1)), ..negated }
            }
            Node::Reciprocal(divisor) => self.inverse(self.quotient(divisor)?)?,
            Node::Sum(summands) if summands.len() == 1 => self.quotient(&summands[0])?,
            Node::Sum(summands) => self.sum(summands)?,
            Node::Product(factors) => {
                let one = self.whole(jets.constant(Number::ONE));
                factors
                    .iter()
                    .try_fold(one, |product, factor| self.quotient(factor).map(|next| self.mul(&product, &next)))?
            }
        })
    }

    /// Summands with poles are brought to a common denominator, since their poles may cancel.
    fn sum(&self, summands: &[Node]) -> Result<Quotient, Halt> {
        let jets = &self.jets;
        let add = |a: Quotient, b: Quotient| Quotient {
            above: jets.sum(vec![jets.mul(&a.above, &b.below), jets.mul(&b.above, &a.below)]),
            below: jets.mul(&a.below, &b.below),
        };
        let mut regular = Vec::new();
        let mut singular = Vec::new();
        for summand in summands {
            let term = self.quotient(summand)?;
            if term.below.constant_term().is_zero() { singular.push(term) } else { regular.push(self.divided(term)?) }
        }
        Ok(singular.into_iter().fold(self.whole(jets.sum(regular)), add))
    }

    fn mul(&self, a: &Quotient, b: &Quotient) -> Quotient {
        Quotient { above: self.jets.mul(&a.above, &b.above), below: self.jets.mul(&a.below, &b.below) }
    }

    fn inverse(&self, Quotient { above, below }: Quotient) -> Result<Quotient, Halt> {
        if above.as_constant().is_some_and(|constant| constant.is_zero()) {
            return Err(Error::invalid("division by zero").into());
        }
        Ok(Quotient { above: below, below: above })
    }

    fn power(&self, base: Quotient, exponent: u64) -> Quotient {
        let exponent = checked_exponent(exponent);
        Quotient { above: self.jets.pow(&base.above, exponent), below: self.jets.pow(&base.below, exponent) }
    }

    /// The product of variables and parameters, the last of them to a further power.
    fn word(&self, factors: &[Factor], last_exponent: u32) -> Series {
        let ring = self.jets.ring;
        Series::exact(factors.iter().enumerate().fold(ring.one(), |product, (place, Factor { index, exponent })| {
            let parameter = index.checked_sub(ring.variables()).map(|index| self.parameters[index].clone());
            let symbol = parameter.map_or_else(|| ring.variable(*index), |parameter| ring.constant(parameter));
            let further = if place + 1 == factors.len() { last_exponent } else { 1 };
            ring.mul(&product, &ring.pow(&symbol, checked_exponent(u64::from(*exponent) * u64::from(further))))
        }))
    }

    /// A power whose exponent is not written as a natural number. If the base is a word such as `xy`, only its last
    /// name is raised.
    fn raised(&self, base: &Node, exponent: &Node, name: &str) -> Result<Quotient, Halt> {
        let jets = &self.jets;
        let (front, base) = match base {
            Node::Word(word, _) => {
                let factors = self.lexicon.factors(word)?;
                let (front, last) = factors.split_at(factors.len() - 1);
                (self.word(front, 1), self.whole(self.word(last, 1)))
            }
            _ => (jets.constant(Number::ONE), self.quotient(base)?),
        };
        let exponent = self.argument(exponent)?;
        let integer = exponent.as_constant().and_then(|constant| constant.as_integer().cloned());
        let power = match integer.map(|integer| i64::try_from(integer).unwrap_or(i64::MAX)) {
            Some(integer @ 0..) => self.power(base, integer as u64),
            // A high power of a polynomial has many terms, whereas a power of a series is cut off. So a unit is
            // inverted as a series first.
            Some(integer @ ..-8) if !base.above.constant_term().is_zero() => {
                self.power(self.whole(self.divided(self.inverse(base)?)?), integer.unsigned_abs())
            }
            Some(integer) => self.power(self.inverse(base)?, integer.unsigned_abs()),
            None => self.whole(self.fractional_power(&jets.div(&base.above, &base.below)?, &exponent, name)?),
        };
        Ok(self.mul(&self.whole(front), &power))
    }

    fn fractional_power(&self, base: &Series, exponent: &Series, name: &str) -> Result<Series, Halt> {
        let jets = &self.jets;
        let start = base.constant_term();
        let constant = exponent.as_constant();
        let fraction = constant.as_ref().and_then(Number::as_rational).and_then(to_fraction);
        let fraction = fraction.filter(|exponent| exponent.numer().abs().max(*exponent.denom()) < 1 << 20);
        if base.tail.as_ref().is_some_and(|tail| tail.order < 1) {
            return Err(Halt::NeedsOrder);
        }
        let scale = match (start.as_rational(), fraction) {
            (_, Some(exponent)) if base.as_constant() == Some(Number::ZERO) && exponent > 0.into() => Number::ZERO,
            _ if start.is_zero() => return Err(singular(name, 0).into()),
            _ if start.is_one() => Number::ONE,
            (Some(base), Some(exponent)) => {
                let power = Power { base: base.clone(), exponent };
                self.radicals.value(&power).ok_or_else(|| Halt::NeedsRoot(Box::new(power)))?
            }
            (None, Some(_)) => {
                let advice = "name the root with --minpoly, or make it the parameter";
                return Err(
                    Error::invalid(format!("the argument of {name} is not rational at the origin; {advice}")).into()
                );
            }
            (_, None) => {
                let cause = "a power with such an exponent needs a base that is 1 at the origin";
                return Err(Error::invalid(format!("a coefficient is not an algebraic number: {cause}")).into());
            }
        };
        Ok(match constant {
            _ if scale.is_zero() => jets.constant(scale),
            Some(exponent) => jets.scale(&jets.binomial(base, &exponent), &scale),
            None => Function::Exp.apply(name, jets, &jets.mul(exponent, &Function::Log.apply(name, jets, base)?))?,
        })
    }
}
