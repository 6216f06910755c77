//! A germ with parameters: what `bl strata` reports.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::Result;
use singularity::curves::Characteristic;
use singularity::invariants::MemberType;
use singularity::notation::Declarations;
use singularity::strata::{self as engine, Condition, Members};

use super::{BernsteinSato, Polynomial, owned};

/// A germ at the origin whose coefficients are polynomials in some parameters.
///
/// ```
/// use brieskorn::{Family, Member};
///
/// let strata = Family::parse_in("x^4 + y^5 + t*x^2*y^3", &["x", "y"], &["t"])?.strata()?;
/// let [generic, special] = &strata[..] else { panic!() };
/// assert_eq!(special.zero[0].to_string(), "t");
/// assert!(matches!(generic.member, Member::Isolated { milnor_number: 12, .. }));
/// assert_ne!(generic.member, special.member);
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Debug)]
pub struct Family {
    members: Members,
}

/// The values of the parameters at which a [`Family`] has one Milnor number and one b-function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stratum {
    /// Polynomials in the parameters that all vanish on the stratum.
    pub zero: Vec<Polynomial>,
    /// At each point of the stratum, each of these lists has a polynomial that does not vanish.
    pub nonzero: Vec<Vec<Polynomial>>,
    /// What all members on the stratum have in common.
    pub member: Member,
}

/// What the origin is for a member of a [`Family`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Member {
    /// A smooth point.
    Smooth,
    /// A critical point that is not isolated.
    NotIsolated,
    /// An isolated singularity.
    #[non_exhaustive]
    Isolated {
        /// The Milnor number μ.
        milnor_number: usize,
        /// The local Bernstein-Sato polynomial.
        bernstein_sato: BernsteinSato,
    },
}

/// The values of the parameters at which a [`Family`] has one Tjurina number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TjurinaStratum {
    /// Polynomials in the parameters that all vanish on the stratum.
    pub zero: Vec<Polynomial>,
    /// At each point of the stratum, each of these lists has a polynomial that does not vanish.
    pub nonzero: Vec<Vec<Polynomial>>,
    /// The Tjurina number τ. It is 0 for a smooth point, and `None` for a critical point that is not isolated.
    pub tjurina_number: Option<usize>,
}

impl Family {
    /// Reads a polynomial in the given variables and parameters. Its coefficients must be rational.
    pub fn parse_in(text: &str, variables: &[&str], parameters: &[&str]) -> Result<Self> {
        let declarations =
            Declarations { variables: Some(owned(variables)), parameters: owned(parameters), minimal_polynomial: None };
        Ok(Self { members: Control::guard(|| Members::read(text, &declarations, Mode::Modular, &Control::default()))? })
    }

    /// A family in which every plane branch occurs whose semigroup has these minimal generators, and its equation.
    ///
    /// ```
    /// let (family, equation) = brieskorn::Family::of_semigroup(&[4, 5])?;
    /// assert_eq!(equation, "y^4-x^5+t1*x^3*y^2");
    /// let numbers = Vec::from_iter(family.tjurina_strata()?.into_iter().map(|stratum| stratum.tjurina_number));
    /// assert_eq!(numbers, [Some(11), Some(12)]);
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn of_semigroup(generators: &[usize]) -> Result<(Self, String)> {
        let branch = Characteristic::of_semigroup(generators)?;
        let (members, equation) =
            Control::guard(|| Members::of_branches(&branch, None, Mode::Modular, &Control::default()))?;
        Ok((Self { members }, equation))
    }

    /// The same family, with all work done over ℚ. That involves no chance. For the strata of the b-function, it needs
    /// a semi-quasihomogeneous family or one of plane branches.
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.members.mode = Mode::Exact;
        self
    }

    /// The strata, by descending dimension. They are disjoint, and cover all values of the parameters.
    pub fn strata(&self) -> Result<Vec<Stratum>> {
        Ok(Control::guard(|| self.members.strata())?.into_iter().map(|stratum| self.describe(stratum)).collect())
    }

    /// The strata of the Tjurina number, by its ascending values.
    pub fn tjurina_strata(&self) -> Result<Vec<TjurinaStratum>> {
        let describe = |engine::TjurinaStratum { conditions, tjurina_number }| TjurinaStratum {
            zero: self.polynomials(&conditions.zero),
            nonzero: conditions.nonzero.iter().map(|list| self.polynomials(list)).collect(),
            tjurina_number,
        };
        Ok(Control::guard(|| self.members.tjurina_strata())?.into_iter().map(describe).collect())
    }

    fn polynomials(&self, conditions: &[Condition]) -> Vec<Polynomial> {
        let Self { members } = self;
        let polynomial =
            |condition: &Condition| Polynomial::new(&condition.expanded, members.rationals(), &members.parameters);
        conditions.iter().map(polynomial).collect()
    }

    fn describe(&self, engine::Stratum { conditions, member_type }: engine::Stratum) -> Stratum {
        Stratum {
            zero: self.polynomials(&conditions.zero),
            nonzero: conditions.nonzero.iter().map(|list| self.polynomials(list)).collect(),
            member: match member_type {
                MemberType::Smooth => Member::Smooth,
                MemberType::NotIsolated => Member::NotIsolated,
                MemberType::Isolated { milnor_number, bernstein } => {
                    Member::Isolated { milnor_number, bernstein_sato: BernsteinSato(bernstein) }
                }
            },
        }
    }
}
