//! What `bl periods` reads, and which question that is.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial};
use singularity::global::{Hypersurface, LaurentPolynomial, Reading};
use singularity::notation::{Declarations, Text};

use crate::constant_terms::ConstantTerms;
use crate::exponents::Equation;
use crate::lattice::{self, Lattice};
use crate::pencil::{Connection, Form, Pencil};

const USUAL_TERMS: usize = 12;

#[derive(Default)]
pub struct Request {
    /// Set if the connection on a Brieskorn lattice is wanted.
    pub lattice: Option<Lattice>,
    /// For a family of hypersurfaces, the numerator of the form and the order of its pole.
    pub form: Option<String>,
    pub pole: Option<usize>,
    /// For a Laurent polynomial, the number of terms of the series.
    pub terms: Option<usize>,
}

pub struct Findings {
    pub function: LaurentPolynomial,
    pub answer: Answer,
}

pub enum Answer {
    Series { equation: Equation, series: Vec<Number> },
    Pencil(Box<PencilFindings>),
    Lattice(Lattice, lattice::Connection),
}

pub struct PencilFindings {
    pub pencil: Pencil,
    /// Without a form, the connection is on the whole cohomology.
    pub form: Option<Form>,
    pub connection: Connection,
    /// There is one if there is just one parameter.
    pub equation: Option<Equation>,
}

impl Request {
    pub fn read(
        &self,
        text: &str,
        declarations: &Declarations,
        mode: Mode,
        control: &Control,
    ) -> Result<Reading<Findings>> {
        let reading = Reading::with_poles(text, declarations, mode, control, |function| Ok(function.clone()))?;
        let Reading { hypersurface, digits, form, findings: function } = reading;
        Ok(Reading { hypersurface, digits, form, findings: Findings { answer: self.answer(&function)?, function } })
    }

    fn answer(&self, function: &LaurentPolynomial) -> Result<Answer> {
        let is_series = self.lattice.is_none() && function.has_poles();
        if (self.form.is_some() || self.pole.is_some()) && (is_series || self.lattice.is_some()) {
            return Err(Error::invalid("--form and --pole are for a family of hypersurfaces, whose f is a polynomial"));
        }
        if self.terms.is_some() && !is_series {
            return Err(Error::invalid("--terms is for the series of a Laurent polynomial"));
        }
        if let Some(lattice) = self.lattice {
            return Ok(Answer::Lattice(lattice, lattice.connection(function)?));
        }
        if is_series {
            let terms = ConstantTerms::new(function)?;
            let equation = terms.equation()?;
            return Ok(Answer::Series {
                series: terms.series(&equation, self.terms.unwrap_or(USUAL_TERMS))?,
                equation,
            });
        }
        let member = &function.numerator;
        if member.field().parameters().is_empty() {
            return Err(Error::invalid(
                "f has no negative exponent and no parameter: give a Laurent polynomial, \
                 or name the parameter of a pencil with --params",
            ));
        }
        let numerator = self.form.as_deref().map(|text| read_numerator(text, member)).transpose()?;
        Ok(Answer::Pencil(Box::new(PencilFindings::new(member.clone(), numerator, self.pole)?)))
    }
}

impl PencilFindings {
    pub fn new(member: Hypersurface, numerator: Option<Polynomial>, pole: Option<usize>) -> Result<Self> {
        let has_one_parameter = member.field().parameters().len() == 1;
        let needs_form = has_one_parameter || numerator.is_some() || pole.is_some();
        let pencil = Pencil::new(member)?;
        let form = pencil.form(numerator, pole);
        let form = if needs_form { Some(form?) } else { form.ok() };
        let connection = pencil.connection(&form.clone().map_or_else(|| pencil.all_forms(), |form| vec![form]))?;
        let equation = has_one_parameter.then(|| pencil.equation(&connection)).transpose()?;
        Ok(Self { pencil, form, connection, equation })
    }
}

/// A polynomial in the variables and parameters of a hypersurface.
pub fn read_numerator(written: &str, member: &Hypersurface) -> Result<Polynomial> {
    let read = || {
        let (variables, parameters) = (Some(member.names.clone()), member.field().names());
        let text = Text::parse(written, &Declarations { variables, parameters, minimal_polynomial: None })?;
        let jet = text.expansion_over(member.names.clone(), member.field())?.jet(1)?;
        jet.order.map_or(Ok(jet.polynomial), |_| Err(Error::invalid("it is no polynomial")))
    };
    read().map_err(|error| match error {
        Error::Invalid(cause) => Error::invalid(format!("in the numerator of the form: {cause}")),
        other => other,
    })
}

impl Findings {
    pub fn equation(&self) -> Option<&Equation> {
        match &self.answer {
            Answer::Series { equation, .. } => Some(equation),
            Answer::Pencil(findings) => findings.equation.as_ref(),
            Answer::Lattice(..) => None,
        }
    }
}
