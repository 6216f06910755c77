//! Periods and connections: what `bl periods` reports.

use std::fmt;

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial as EnginePolynomial, Spelling, Writer};
use algebra::linalg::Matrix;
use num_rational::BigRational;
use periods::constant_terms::ConstantTerms;
use periods::exponents::{Equation, Location};
use periods::findings::{PencilFindings, read_numerator};
use periods::lattice::Lattice;
use singularity::global::{self as engine, Reading};
use singularity::notation::Declarations;
use singularity::report::latex::Latex;
use singularity::report::text::Plain;

use super::{AtInfinity, Polynomial, numbers, owned};

/// A polynomial that may have negative exponents, and parameters in its coefficients.
///
/// ```
/// use brieskorn::LaurentPolynomial;
///
/// let mirror = LaurentPolynomial::parse_in("x + y + 1/(x*y)", &["x", "y"], &[])?;
/// let operator = mirror.period_operator()?;
/// assert_eq!(operator.to_string(), "theta^2 - 27*t^3*(theta+1)*(theta+2)");
/// assert!(operator.is_least);
/// assert_eq!(mirror.constant_terms(7)?[6].to_string(), "90");
/// assert_eq!(mirror.at_infinity()?.milnor_number, 3);
///
/// let legendre = LaurentPolynomial::parse_in("y^2 - x*(x-1)*(x-t)", &["x", "y"], &["t"])?;
/// assert_eq!(legendre.picard_fuchs("1")?.to_string(), "4*theta^2 - t*(2*theta+1)^2");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LaurentPolynomial {
    function: engine::LaurentPolynomial,
}

/// A differential operator in t and θ = t·d/dt that is proved to kill some periods. It displays as a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operator {
    /// The coefficient of each power of θ, as a polynomial in t.
    pub coefficients: Vec<Polynomial>,
    /// Whether it is known that no operator of lower order will do.
    pub is_least: bool,
    /// The singular points. Some may be apparent.
    pub singular_points: Vec<RegularSingularity>,
    /// The formula for LaTeX.
    pub latex: String,
    /// The operator in powers of d/dt, as ore_algebra reads it.
    pub ore_algebra: String,
    text: String,
}

/// Conjugate singular points of an [`Operator`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegularSingularity {
    /// The irreducible polynomial whose roots they are, or `None` for ∞.
    pub equation: Option<Polynomial>,
    /// The exponents at each of them, ascending.
    pub exponents: Vec<BigRational>,
}

/// The Gauss-Manin connection in a basis. Each entry is a formula, and the images of the basis are the columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connection {
    /// The basis.
    pub basis: Vec<String>,
    /// The rows of a matrix for each parameter. On a Brieskorn lattice it is that of s·∇.
    pub along: Vec<Vec<Vec<String>>>,
    /// On a Brieskorn lattice, the rows of the matrix of t.
    pub multiplication: Option<Vec<Vec<String>>>,
}

impl LaurentPolynomial {
    /// Reads a polynomial, or a quotient of one by a monomial.
    pub fn parse_in(text: &str, variables: &[&str], parameters: &[&str]) -> Result<Self> {
        let declarations =
            Declarations { variables: Some(owned(variables)), parameters: owned(parameters), minimal_polynomial: None };
        let copy = |function: &engine::LaurentPolynomial| Ok(function.clone());
        let read = || Reading::with_poles(text, &declarations, Mode::Modular, &Control::default(), copy);
        Ok(Self { function: Control::guard(read)?.findings })
    }

    /// The same, with all proofs made over its own field. That is slower, and involves no chance.
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.function.numerator.mode = Mode::Exact;
        self
    }

    /// The operator that kills Σ CT(fⁿ)·tⁿ, where CT is the constant term.
    pub fn period_operator(&self) -> Result<Operator> {
        Control::guard(|| Ok(Operator::new(&ConstantTerms::new(&self.function)?.equation()?)))
    }

    /// The constant terms of the first powers, as constant polynomials.
    pub fn constant_terms(&self, count: usize) -> Result<Vec<Polynomial>> {
        let series = Control::guard(|| {
            let terms = ConstantTerms::new(&self.function)?;
            terms.series(&terms.equation()?, count)
        })?;
        let engine::Hypersurface { ring, names, .. } = &self.function.numerator;
        Ok(series.into_iter().map(|term| Polynomial::new(&ring.constant(term), &ring.field, names)).collect())
    }

    /// The invariants at infinity. With negative exponents, it must be convenient and nondegenerate.
    pub fn at_infinity(&self) -> Result<AtInfinity> {
        AtInfinity::of(&self.function)
    }

    fn pencil(&self, numerator: &str) -> Result<PencilFindings> {
        let member = &self.function.numerator;
        if self.function.has_poles() {
            return Err(Error::invalid("the equation of a hypersurface must have no negative exponent"));
        }
        Control::guard(|| PencilFindings::new(member.clone(), Some(read_numerator(numerator, member)?), None))
    }

    /// The Picard-Fuchs operator of a form on the hypersurfaces f = 0, along the only parameter. The form has this
    /// numerator over f, or on a projective space over the power of f that its degree asks for.
    pub fn picard_fuchs(&self, numerator: &str) -> Result<Operator> {
        let refusal = || Error::invalid("a Picard-Fuchs operator needs just one parameter");
        let equation = self.pencil(numerator)?.equation.ok_or_else(refusal)?;
        Control::guard(|| Ok(Operator::new(&equation)))
    }

    /// The connection of the hypersurfaces f = 0, on the monomial forms that the derivatives of such a form need.
    pub fn hypersurface_connection(&self, numerator: &str) -> Result<Connection> {
        let (connection, member) = (self.pencil(numerator)?.connection, &self.function.numerator);
        let writer = Writer::new(Spelling::Plain, member.field(), &[]);
        let basis = connection.basis.iter().map(|form| format!("{}/f^{}", member.spelled(&form.numerator), form.pole));
        let along = connection.along.iter().map(|matrix| rows(matrix, |entry: &Number| writer.number(entry)));
        Ok(Connection { basis: basis.collect(), along: along.collect(), multiplication: None })
    }

    /// The connection on the Brieskorn lattice of the generic member at the origin, modulo s to a power.
    ///
    /// ```
    /// let cusps = brieskorn::LaurentPolynomial::parse_in("x^2 + a*y^3", &["x", "y"], &["a"])?;
    /// let connection = cusps.germ_connection(2)?;
    /// assert_eq!(connection.basis, ["1", "y"]);
    /// assert_eq!(connection.along[0][0], ["-1/(3*a)*s", "0"]);
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn germ_connection(&self, order: usize) -> Result<Connection> {
        self.connection(Lattice::Germ(order))
    }

    /// The same for the unfolding of the germ at the parameters 0, modulo a power of the ideal of s and the parameters.
    pub fn unfolding_connection(&self, order: usize) -> Result<Connection> {
        self.connection(Lattice::Unfolding(order))
    }

    /// The same for the generic member as a tame function.
    pub fn tame_connection(&self) -> Result<Connection> {
        self.connection(Lattice::Infinity)
    }

    fn connection(&self, lattice: Lattice) -> Result<Connection> {
        let connection = Control::guard(|| lattice.connection(&self.function))?;
        let writer = Writer::new(Spelling::Plain, &connection.field, &connection.names);
        let spelled = |matrix| rows(matrix, |entry: &EnginePolynomial| writer.polynomial(entry));
        Ok(Connection {
            basis: connection.basis.iter().map(engine::LaurentPolynomial::spelled).collect(),
            along: connection.along.iter().map(spelled).collect(),
            multiplication: Some(spelled(&connection.t)),
        })
    }
}

fn rows<T: Clone>(matrix: &Matrix<T>, spelled: impl Fn(&T) -> String) -> Vec<Vec<String>> {
    (0..matrix.rows()).map(|i| matrix.row(i).iter().map(&spelled).collect()).collect()
}

impl Operator {
    fn new(equation: &Equation) -> Self {
        let Equation { operator, variable, is_least, .. } = equation;
        let field = &operator.field;
        let line = field.generator_ring(1);
        let in_t = |poly: &EnginePolynomial| Polynomial::new(poly, field, &[variable.to_owned()]);
        let singular_points = equation.singular_points().map(|point| RegularSingularity {
            equation: match &point.location {
                Location::Zero => Some(in_t(&line.variable(0))),
                Location::Roots(poly) => Some(in_t(poly)),
                Location::Infinity => None,
            },
            exponents: point.exponents.iter().copied().map(numbers::from_fraction).collect(),
        });
        Self {
            coefficients: (0..=operator.order())
                .map(|j| in_t(&line.polynomial(operator.coefficients.row(j))))
                .collect(),
            is_least: *is_least,
            singular_points: singular_points.collect(),
            latex: equation.formula(&Latex),
            ore_algebra: equation.for_ore_algebra(),
            text: equation.formula(&Plain),
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
