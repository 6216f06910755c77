//! All that `bl bfunction` finds out about a polynomial or an ideal.

use algebra::arith::{Fraction, Mode, Ring};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::Polynomial;
use singularity::invariants::{BernsteinSato, HodgeInterval};
use singularity::notation::Declarations;

use crate::bfunction::{self, Locus};
use crate::hodge::HodgeIdeals;
use crate::multiplier;
use crate::reading::{self, Input};
use crate::subscheme::minimal_exponent;

/// What is wanted beside the b-function.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The coordinates of a point, at which all is then local.
    pub point: Option<String>,
    pub wants_strata: bool,
    pub wants_operator: bool,
    /// The bound for the jumping numbers.
    pub jumps: Option<String>,
    /// The last level of the Hodge ideals.
    pub hodge: Option<usize>,
}

pub enum MinimalExponent {
    Finite(Fraction),
    /// The zeros are smooth.
    Infinite,
    /// The ideal is no complete intersection.
    Undefined,
}

/// A jumping number, with generators of its multiplier ideal.
pub struct Jump {
    pub number: Fraction,
    pub multiplicity: Option<usize>,
    pub generators: Vec<Polynomial>,
}

/// All ideals are in the user's coordinates, also at a point other than the origin.
pub struct Findings {
    pub input: Input,
    pub bernstein: BernsteinSato,
    pub minimal_exponent: MinimalExponent,
    pub loci: Option<Vec<Locus>>,
    pub operator: Option<Polynomial>,
    pub jumps: Option<Vec<Jump>>,
    pub hodge: Option<Vec<HodgeInterval>>,
}

impl Findings {
    pub fn new(
        text: &str,
        declarations: &Declarations,
        request: &Request,
        mode: Mode,
        control: &Control,
    ) -> Result<Self> {
        let input = Input::read(text, request.point.as_deref(), declarations, mode, control)?;
        let bound = request.jumps.as_deref().map(reading::rational).transpose()?;
        let given = &input.subscheme;
        if (request.wants_strata || request.wants_operator) && (input.point.is_some() || given.generators.len() > 1) {
            return Err(Error::invalid(
                "the strata and the operator belong to the global b-function of one polynomial",
            ));
        }

        let subject = input.point.as_ref().map_or_else(|| Ok(given.clone()), |point| given.at(point))?;
        let back = Vec::from_iter(input.point.iter().flatten().map(|coordinate| given.ring.field.neg(coordinate)));
        let moved_back = |polys: &[Polynomial]| match given.ring.field.is_zero_row(&back) {
            true => polys.to_vec(),
            false => given.ring.sorted(polys).iter().map(|poly| given.ring.translate(poly, &back)).collect(),
        };

        let hodge = request.hodge.map(|level| HodgeIdeals::new(&subject)?.table(level)).transpose()?;
        let interval = |interval: HodgeInterval| HodgeInterval {
            higher_multiplier: moved_back(&interval.higher_multiplier),
            hodge: interval.hodge.as_deref().map(moved_back),
            ..interval
        };
        let hodge = hodge.map(|table| table.into_iter().map(interval).collect());
        let jump = |multiplier::Jump { number, multiplicity, ideal }| Jump {
            number,
            multiplicity,
            generators: moved_back(ideal.elements()),
        };
        let jumps = bound.map(|bound| multiplier::jumps(&subject, &bound)).transpose()?;
        let jumps = jumps.map(|jumps| jumps.into_iter().map(jump).collect());

        let bernstein = subject.bernstein()?;
        let minimal_exponent = match subject.codimension_as_complete_intersection()? {
            Some(codimension) => {
                minimal_exponent(&bernstein, codimension).map_or(MinimalExponent::Infinite, MinimalExponent::Finite)
            }
            None => MinimalExponent::Undefined,
        };
        let hypersurface = &given.hypersurface();
        let loci = request.wants_strata.then(|| bfunction::loci(hypersurface, &bernstein)).transpose()?;
        let operator =
            || bfunction::operator(hypersurface, &bfunction::operators_of(hypersurface).expanded(&bernstein)?);
        let operator = request.wants_operator.then(operator).transpose()?;
        Ok(Self { input, bernstein, minimal_exponent, loci, operator, jumps, hodge })
    }

    /// The log canonical threshold is minus the largest root.
    pub fn threshold(&self) -> Fraction {
        -self.bernstein.roots.last().expect("a proper ideal has a root").0
    }
}
