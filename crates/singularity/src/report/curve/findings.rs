//! What is reported on a plane curve germ.

use algebra::arith::{Fraction, Ring};
use algebra::error::Result;
use algebra::field::Number;

use crate::curves::{PlaneGerm, Resolution, Series, TopologicalZeta};
use crate::invariants::BernsteinSato;

pub struct Findings {
    /// The point that was moved to the origin, unless it is the origin.
    pub point: Option<Vec<Number>>,
    pub resolution: Resolution,
    /// One for each class of conjugate branches.
    pub series: Vec<Series>,
    pub zeta: TopologicalZeta,
    pub bernstein: Option<BernsteinSato>,
}

impl Findings {
    pub fn new(
        germ: PlaneGerm,
        point: Option<Vec<Number>>,
        order: Option<usize>,
        bernstein: Option<BernsteinSato>,
    ) -> Result<Self> {
        let (series, zeta) = (germ.series(order)?, germ.resolution.topological_zeta(germ.field.control()));
        Ok(Self { point, resolution: germ.resolution, series, zeta, bernstein })
    }

    /// For a reduced curve every pole is a root, by Loeser's theorem (Amer. J. Math. 110, 1988).
    pub(super) fn is_root(&self, pole: Fraction) -> Option<bool> {
        let computed = self.bernstein.as_ref().map(|bernstein| bernstein.multiplicity(pole) > 0);
        computed.or(self.resolution.is_reduced().then_some(true))
    }
}
