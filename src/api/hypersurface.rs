//! A polynomial as a whole: what `bl bfunction` reports, and what `bl info` reports with `--all`, `--projective` and
//! `--infinity`.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::Result;
use algebra::ideal::StandardBasis;
use dmodules::bfunction;
use num_rational::BigRational;
use singularity::global::{self as engine, Orbit, Reading, Singularities};
use singularity::notation::Declarations;

use super::{BernsteinSato, Monodromy, Polynomial, SpectralPairs, numbers, owned};

/// The zeros of a polynomial, which need not pass through the origin.
///
/// ```
/// let curve = brieskorn::Hypersurface::parse_in("y^2 - (x^2-2)^2", &["x", "y"])?;
/// let [nodes] = &curve.singular_points()?[..] else { panic!() };
/// assert_eq!((nodes.count, nodes.milnor_number), (2, 1));
/// assert_eq!(nodes.minimal_polynomial.to_string(), "a^2-2");
/// assert_eq!(curve.bernstein_sato()?.to_string(), "(s+1)^2");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hypersurface {
    engine: engine::Hypersurface,
}

/// Singular points that are conjugate over the field of the coefficients, and so have the same invariants.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SingularPoints {
    /// The number of points.
    pub count: usize,
    /// An irreducible polynomial in one variable, with one root for each point.
    pub minimal_polynomial: Polynomial,
    /// The coordinates of a point, as polynomials in its root.
    pub coordinates: Vec<Polynomial>,
    /// The Milnor number of each point.
    pub milnor_number: usize,
    /// The Tjurina number of each point.
    pub tjurina_number: usize,
    /// The local Bernstein-Sato polynomial.
    pub bernstein_sato: BernsteinSato,
    /// The Jordan form of the local monodromy.
    pub monodromy: Monodromy,
    /// The spectral pairs.
    pub spectral_pairs: SpectralPairs,
}

/// The points at which the local Bernstein-Sato polynomial has a root with at least some multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RootLocus {
    /// The root.
    pub root: BigRational,
    /// The least multiplicity.
    pub multiplicity: usize,
    /// The equations of each component. It is irreducible over the field of the coefficients.
    pub components: Vec<Vec<Polynomial>>,
}

/// The invariants at infinity of a tame polynomial, in the conventions for a germ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AtInfinity {
    /// The sum of the Milnor numbers of all critical points.
    pub milnor_number: usize,
    /// The Jordan form of the monodromy at infinity.
    pub monodromy: Monodromy,
    /// The spectral pairs at infinity.
    pub spectral_pairs: SpectralPairs,
}

impl Hypersurface {
    /// Reads a polynomial in the given variables, in any notation that [`Germ::parse`](crate::Germ::parse) takes.
    pub fn parse_in(text: &str, variables: &[&str]) -> Result<Self> {
        let declarations = Declarations { variables: Some(owned(variables)), ..Declarations::default() };
        let read = || Reading::new(text, &declarations, Mode::Modular, &Control::default(), |_| Ok(()), |()| true);
        Ok(Self { engine: Control::guard(read)?.hypersurface })
    }

    /// The same hypersurface, with all work done over its own field. That is slower, and involves no chance.
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.engine.mode = Mode::Exact;
        self
    }

    /// The singular points in affine space, by descending Milnor number. They must be finitely many.
    pub fn singular_points(&self) -> Result<Vec<SingularPoints>> {
        Control::guard(|| points(&self.engine.singularities()?))
    }

    /// The singular points in projective space. A polynomial that is not homogeneous gets a further, last variable.
    pub fn projective_singular_points(&self) -> Result<Vec<SingularPoints>> {
        Control::guard(|| points(&self.engine.projective_singularities()?))
    }

    /// The global Bernstein-Sato polynomial, which is the least common multiple of the local ones.
    /// The singular points need not be isolated. A [`Subscheme`](crate::Subscheme) has the local ones.
    ///
    /// ```
    /// let umbrella = brieskorn::Hypersurface::parse_in("x^2 - y^2*z", &["x", "y", "z"])?;
    /// assert_eq!(umbrella.bernstein_sato()?.to_string(), "(s+1)^2(s+3/2)");
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn bernstein_sato(&self) -> Result<BernsteinSato> {
        Control::guard(|| bfunction::global(&self.engine).map(BernsteinSato))
    }

    /// For each root of the global Bernstein-Sato polynomial and each multiplicity, the points that have it.
    pub fn root_loci(&self) -> Result<Vec<RootLocus>> {
        let loci = Control::guard(|| bfunction::loci(&self.engine, &bfunction::global(&self.engine)?))?;
        let equations = |prime: &StandardBasis| {
            prime.elements().iter().map(|poly| Polynomial::new(poly, self.engine.field(), &self.engine.names)).collect()
        };
        let describe = |locus: &bfunction::Locus| RootLocus {
            root: numbers::from_fraction(locus.root),
            multiplicity: locus.multiplicity,
            components: locus.components.iter().map(equations).collect(),
        };
        Ok(loci.iter().map(describe).collect())
    }

    /// An operator P with P·f^(s+1) = b(s)·fˢ, for the global Bernstein-Sato polynomial b. Its variables are those of
    /// f, the derivatives by them, and s. In each term the derivatives stand on the right.
    ///
    /// ```
    /// let cross = brieskorn::Hypersurface::parse_in("x*y", &["x", "y"])?;
    /// assert_eq!(cross.bernstein_operator()?.to_string(), "Dx*Dy");
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn bernstein_operator(&self) -> Result<Polynomial> {
        let engine = &self.engine;
        let bernstein = || bfunction::operators_of(engine).expanded(&bfunction::global(engine)?);
        let operator = Control::guard(|| bfunction::operator(engine, &bernstein()?))?;
        Ok(Polynomial::new(&operator, engine.field(), &bfunction::operator_names(engine)))
    }

    /// The invariants at infinity. The polynomial must be tame in Broughton's sense.
    pub fn at_infinity(&self) -> Result<AtInfinity> {
        AtInfinity::of(&self.engine.clone().into())
    }
}

impl AtInfinity {
    pub(super) fn of(function: &engine::LaurentPolynomial) -> Result<Self> {
        let engine::Infinity { pairs, monodromy } = Control::guard(|| function.at_infinity())?;
        Ok(Self { milnor_number: pairs.count(), monodromy: Monodromy(monodromy), spectral_pairs: SpectralPairs(pairs) })
    }
}

fn points(all: &Singularities) -> Result<Vec<SingularPoints>> {
    let field = all.hypersurface.field();
    let line = field.generator_ring(1);
    let root = [all.hypersurface.name_for_a_root()];
    let in_the_root = |dense: &Vec<_>| Polynomial::new(&line.polynomial(dense), field, &root);
    let describe = |orbit: &Orbit| {
        let location = orbit.exact(&all.hypersurface)?;
        let profile = &orbit.profile;
        Ok(SingularPoints {
            count: orbit.count(),
            minimal_polynomial: in_the_root(&location.minimal),
            coordinates: location.coordinates.iter().map(in_the_root).collect(),
            milnor_number: profile.milnor_number,
            tjurina_number: profile.tjurina_number,
            bernstein_sato: BernsteinSato(profile.bernstein.clone()),
            monodromy: Monodromy(profile.monodromy.clone()),
            spectral_pairs: SpectralPairs(profile.pairs.clone()),
        })
    };
    all.orbits.iter().map(describe).collect()
}
