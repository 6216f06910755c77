//! From a syntax tree whose variables and parameters are settled to its [`Jet`] of any order.
//!
//! The evaluation is repeated until it succeeds: over a larger field when it meets a new root of a number, and to a
//! higher order when a division loses precision.

use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Number, Polynomial, PolynomialRing};
use algebra::poly::{MAX_VARIABLES, Monomial, MonomialOrder};

use super::evaluation::{Evaluation, Halt};
use super::radicals::{Power, Radicals};
use super::series::{Jets, Series};
use super::syntax::Node;
use super::words::{Lexicon, are_twins};

/// A divisor that vanishes to this order is taken for zero.
const MAX_ORDER_OF_DIVISOR: i64 = 200;

/// Where the coefficients come from.
pub enum Coefficients<'a> {
    /// The field has the parameters, the roots that the text needs, and a root of the minimal polynomial.
    Declared { parameters: &'a [String], relation: Option<&'a Relation> },
    /// The field is that of a ring.
    Given(&'a CoefficientField),
}

/// A minimal polynomial in one of the parameters.
pub struct Relation {
    pub name: String,
    pub(super) polynomial: Node,
}

pub struct Expansion<'a> {
    node: &'a Node,
    pub names: Vec<String>,
    coefficients: Coefficients<'a>,
    lexicon: Lexicon,
    /// The roots of rational numbers that the evaluation has met so far.
    powers: Vec<Power>,
    control: &'a Control,
}

/// The first terms of a series, ordered by `ds`.
pub struct Jet {
    pub ring: PolynomialRing,
    pub polynomial: Polynomial,
    /// The degree up to which the terms are complete, or `None` if the text is a polynomial and no term is missing.
    pub order: Option<i64>,
}

/// A polynomial divided by a monomial that has no factor in common with it.
pub struct WithPoles {
    pub numerator: Jet,
    pub denominator: Monomial,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(
        node: &'a Node,
        names: Vec<String>,
        coefficients: Coefficients<'a>,
        control: &'a Control,
    ) -> Result<Self> {
        if names.is_empty() {
            return Err(Error::invalid("the polynomial has no variables"));
        }
        if names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("there are more than {MAX_VARIABLES} variables")));
        }
        let parameters = match &coefficients {
            Coefficients::Declared { parameters, .. } => parameters.to_vec(),
            Coefficients::Given(field) => field.names(),
        };
        if let Some(name) = parameters.iter().find(|name| names.iter().any(|other| are_twins(name, other))) {
            return Err(Error::invalid(format!("`{name}` is the name of both a parameter and a variable")));
        }
        let lexicon = Lexicon::new(&names, &parameters)?;
        Ok(Self { node, names, coefficients, lexicon, powers: Vec::new(), control })
    }

    /// The largest exponent that is written.
    pub fn largest_exponent(&self) -> u32 {
        self.node.largest_exponent(&|word| self.lexicon.factors(word).unwrap_or_default())
    }

    /// The series at least up to `order`. A quotient may need its numerator and denominator to a higher order.
    pub fn jet(&mut self, order: i64) -> Result<Jet> {
        Ok(self.evaluated(order, false)?.numerator)
    }

    /// The text as a Laurent polynomial. If it is a power series, the numerator is only a jet.
    pub fn with_poles(&mut self) -> Result<WithPoles> {
        self.evaluated(1, true)
    }

    fn evaluated(&mut self, order: i64, allows_poles: bool) -> Result<WithPoles> {
        let mut working_order = order;
        loop {
            let radicals = Radicals::new(&self.powers, self.control)?;
            if let (Coefficients::Given(_), Some(name)) = (&self.coefficients, radicals.first_name()) {
                return Err(Error::invalid(format!(
                    "{name} is not rational, and a field does not tell its roots apart: \
                     write it by the parameter of a minpoly"
                )));
            }
            match self.attempt(&radicals, working_order, allows_poles) {
                Ok(value) if value.numerator.order.is_none_or(|reached| reached >= order) => return Ok(value),
                Ok(value) => working_order += order - value.numerator.order.unwrap_or(order),
                Err(Halt::NeedsRoot(power)) => self.powers.push(*power),
                Err(Halt::NeedsOrder) if working_order < MAX_ORDER_OF_DIVISOR => working_order += working_order / 2 + 1,
                Err(Halt::NeedsOrder) => {
                    return Err(Error::invalid(format!(
                        "division by a series that is zero up to the order {working_order}"
                    )));
                }
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
    }

    fn attempt(&self, radicals: &Radicals, order: i64, allows_poles: bool) -> Result<WithPoles, Halt> {
        let field = self.field(radicals)?;
        let (names, generators) = (field.names(), field.generators());
        let value =
            |name: &String| generators[names.iter().position(|known| known == name).expect("the field has it")].clone();
        let parameters: Vec<Number> = self.lexicon.parameters().iter().map(value).collect();
        let ring = PolynomialRing::new(&field, MonomialOrder::local_degree(self.names.len()));
        let jets = Jets { ring: &ring, order };
        let evaluation = Evaluation { jets, lexicon: &self.lexicon, parameters: &parameters, radicals };
        let mut quotient = evaluation.quotient(self.node)?;
        let mut denominator = Monomial::one(self.names.len());
        if let Some(poles) = quotient.poles().filter(|_| allows_poles) {
            quotient.below = Series::exact(quotient.below.jet.without_factor(&poles));
            denominator = poles;
        }
        let is_polynomial = quotient.above.tail.is_none() && quotient.below.tail.is_none();
        let series = match evaluation.divided(quotient) {
            Err(Halt::Failed(Error::Invalid(_))) if allows_poles && is_polynomial => {
                return Err(Error::invalid("the denominator of a Laurent polynomial must be a monomial").into());
            }
            divided => divided?,
        };
        let numerator = Jet { polynomial: series.jet, order: series.tail.map(|tail| tail.order - 1), ring };
        Ok(WithPoles { numerator, denominator })
    }

    fn field(&self, radicals: &Radicals) -> Result<CoefficientField, Halt> {
        let (parameters, relation) = match self.coefficients {
            Coefficients::Given(field) => return Ok(field.clone()),
            Coefficients::Declared { parameters, relation: None } => {
                return Ok(radicals.field.with_parameters(parameters)?);
            }
            Coefficients::Declared { parameters, relation: Some(relation) } => (parameters, relation),
        };
        let ring = radicals.field.generator_ring(1);
        let lexicon = Lexicon::new(std::slice::from_ref(&relation.name), &[])?;
        let evaluation =
            Evaluation { jets: Jets { ring: &ring, order: 1 }, lexicon: &lexicon, parameters: &[], radicals };
        let polynomial = evaluation.value(&relation.polynomial)?;
        if polynomial.tail.is_some() {
            return Err(Error::invalid("the minimal polynomial is not a polynomial").into());
        }
        let free: Vec<String> = parameters.iter().filter(|name| **name != relation.name).cloned().collect();
        Ok(radicals.field.with_root(&relation.name, &polynomial.jet)?.with_parameters(&free)?)
    }
}
