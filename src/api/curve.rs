//! Plane curves: what `bl curve` reports on a germ and on a projective curve.

use algebra::arith::{Mode, Rational, Ring};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Number};
use num_rational::BigRational;
use singularity::curves::{self as engine, PlaneGerm, Resolution};
use singularity::global::{Hypersurface, Reading};
use singularity::notation::Declarations;

use super::{Polynomial, numbers, owned};

/// The germ of a plane curve at the origin, with its minimal embedded resolution over the algebraic closure.
///
/// The curve need not be reduced. Then the divisors and the poles are those of its equation, and δ is that of the
/// reduced curve.
///
/// ```
/// let germ = brieskorn::CurveGerm::parse_in("y*(y^2 - x^3)", &["x", "y"])?;
/// assert_eq!(germ.delta, 4);
///
/// let [line, cusp] = &germ.branches[..] else { panic!() };
/// assert_eq!((&line.semigroup[..], &cusp.semigroup[..]), (&[1][..], &[2, 3][..]));
/// assert_eq!(germ.intersections, [[0, 3], [3, 0]]);
///
/// let last = &germ.divisors[cusp.divisor.unwrap()];
/// assert_eq!((last.order, last.nu, last.self_intersection), (9, 5, -1));
/// assert_eq!(germ.poles[0].0.to_string(), "-5/9");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CurveGerm {
    /// The δ-invariant.
    pub delta: usize,
    /// The branches. Conjugate ones are all listed.
    pub branches: Vec<Branch>,
    /// The intersection number of each two branches, with zeros on the diagonal.
    pub intersections: Vec<Vec<usize>>,
    /// The exceptional divisors, in an order in which they can be made. A smooth germ has none.
    pub divisors: Vec<Divisor>,
    /// The poles of the local topological zeta function, descending, with their orders.
    pub poles: Vec<(BigRational, usize)>,
}

/// A branch of a [`CurveGerm`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The characteristic exponents β₀ < β₁ < … < β_g, where β₀ is the multiplicity.
    pub characteristic: Vec<usize>,
    /// The minimal generators of the semigroup.
    pub semigroup: Vec<usize>,
    /// How often the branch is a factor of the equation.
    pub exponent: usize,
    /// The index of the divisor that its strict transform meets, unless the germ is smooth.
    pub divisor: Option<usize>,
}

/// An exceptional divisor of a [`CurveGerm`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divisor {
    /// N, the order of the equation along the divisor.
    pub order: usize,
    /// ν, one more than the order of the Jacobian determinant along the divisor.
    pub nu: usize,
    /// The self-intersection number.
    pub self_intersection: i64,
    /// The indices of the divisors that it meets.
    pub neighbours: Vec<usize>,
}

/// A reduced curve in the projective plane.
///
/// ```
/// use brieskorn::{Freeness, ProjectiveCurve};
///
/// // Zariski's sextic has six cusps on a conic.
/// let sextic = ProjectiveCurve::parse_in("(x^2+y^2)^3 + (y^3+z^3)^2", &["x", "y", "z"])?.invariants()?;
/// assert_eq!((&sextic.genera[..], sextic.tjurina_number), (&[4][..], 12));
/// assert_eq!(sextic.alexander_polynomial.to_string(), "t^2-t+1");
///
/// let triangle = ProjectiveCurve::parse_in("x*y*(x+y-1)", &["x", "y"])?.exact().invariants()?;
/// assert_eq!((triangle.freeness, &triangle.exponents[..]), (Some(Freeness::Free), &[1, 1][..]));
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProjectiveCurve {
    engine: Hypersurface,
}

/// The invariants of a [`ProjectiveCurve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectiveInvariants {
    /// The degree of the curve.
    pub degree: usize,
    /// The geometric genus of each component over the algebraic closure.
    pub genera: Vec<usize>,
    /// The sum of the Tjurina numbers of the singular points.
    pub tjurina_number: usize,
    /// The degrees d₁ ≤ d₂ ≤ … of minimal generators of the syzygies among the partial derivatives.
    pub exponents: Vec<usize>,
    /// How close the curve is to a free one, if it is free or plus-one generated.
    pub freeness: Option<Freeness>,
    /// The Alexander polynomial of the complement of the curve and a generic line, in the variable t.
    pub alexander_polynomial: Polynomial,
}

/// What the exponents d₁ ≤ d₂ ≤ … say of a projective curve of degree d.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Freeness {
    /// There are two exponents.
    Free,
    /// There are three, with d₁ + d₂ = d and d₂ = d₃.
    NearlyFree,
    /// There are three, with d₁ + d₂ = d and d₂ < d₃.
    PlusOneGenerated,
}

fn read(text: &str, variables: &[&str]) -> Result<Hypersurface> {
    let declarations = Declarations { variables: Some(owned(variables)), ..Declarations::default() };
    Ok(Reading::new(text, &declarations, Mode::Modular, &Control::default(), |_| Ok(()), |()| true)?.hypersurface)
}

impl CurveGerm {
    /// Reads a polynomial in two variables, in any notation that [`Germ::parse`](crate::Germ::parse) takes, and
    /// resolves its germ. That involves no chance.
    pub fn parse_in(text: &str, variables: &[&str]) -> Result<Self> {
        if variables.len() != 2 {
            return Err(Error::invalid("a plane curve germ has two variables"));
        }
        Control::guard(|| {
            let curve = read(text, variables)?;
            Ok(Self::new(&PlaneGerm::new(&curve.f, curve.field())?.resolution, curve.field().control()))
        })
    }

    fn new(resolution: &Resolution, control: &Control) -> Self {
        let branch = |branch: &engine::Branch| Branch {
            characteristic: branch.characteristic.exponents().to_vec(),
            semigroup: branch.characteristic.semigroup(),
            exponent: branch.exponent,
            divisor: branch.divisor,
        };
        let divisor = |divisor: &engine::Divisor| Divisor {
            order: divisor.order,
            nu: divisor.nu,
            self_intersection: divisor.self_intersection,
            neighbours: divisor.neighbours.clone(),
        };
        let poles = resolution.topological_zeta(control).poles;
        Self {
            delta: resolution.delta(),
            branches: resolution.branches.iter().map(branch).collect(),
            intersections: resolution.intersections(),
            divisors: resolution.divisors.iter().map(divisor).collect(),
            poles: poles.into_iter().map(|(pole, order)| (numbers::from_fraction(pole), order)).collect(),
        }
    }
}

impl ProjectiveCurve {
    /// Reads a homogeneous polynomial in three variables, or any polynomial in two, which stands for its closure.
    pub fn parse_in(text: &str, variables: &[&str]) -> Result<Self> {
        Control::guard(|| match read(text, variables)? {
            affine if variables.len() == 2 => Ok(Self { engine: affine.closure() }),
            engine if variables.len() == 3 && engine.is_homogeneous() => Ok(Self { engine }),
            _ => Err(Error::invalid("a plane curve has two variables, or three homogeneous ones")),
        })
    }

    /// The same curve, with all work done over its own field. That is slower.
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.engine.mode = Mode::Exact;
        self
    }

    /// The invariants, which all rest on the singular points. A curve that is not reduced is refused.
    pub fn invariants(&self) -> Result<ProjectiveInvariants> {
        Control::guard(|| {
            let points = self.engine.projective_singularities()?;
            let (curve, control) = (engine::ProjectiveCurve::new(&points)?, self.engine.field().control());
            let genera = |component: &engine::Component| std::iter::repeat_n(component.genus, component.conjugates);
            Ok(ProjectiveInvariants {
                degree: curve.degree,
                genera: curve.components.iter().flat_map(genera).collect(),
                tjurina_number: points.total(|profile| profile.tjurina_number),
                freeness: match curve.freeness() {
                    engine::Freeness::Free => Some(Freeness::Free),
                    engine::Freeness::NearlyFree => Some(Freeness::NearlyFree),
                    engine::Freeness::PlusOneGenerated => Some(Freeness::PlusOneGenerated),
                    engine::Freeness::Other => None,
                },
                alexander_polynomial: in_t(curve.alexander.coefficients(control), control),
                exponents: curve.exponents,
            })
        })
    }
}

/// The polynomial in t with these coefficients, from the constant term up.
fn in_t(coefficients: Vec<Rational>, control: &Control) -> Polynomial {
    let field = CoefficientField::rationals(control);
    let coefficients = Vec::from_iter(coefficients.into_iter().map(Number::Prime));
    Polynomial::new(&field.generator_ring(1).polynomial(&coefficients), &field, &owned(&["t"]))
}
