//! What the functions on annihilators share: the Weyl algebras that they return, and a polynomial with its annihilator.

use std::rc::Rc;

use algebra::field::Polynomial;
use algebra::ideal::Ideal;
use algebra::poly::{BlockKind, MonomialOrder};
use dmodules::annihilators::{self, Algebra, Powers};
use dmodules::bfunction::{self};
use dmodules::engine::bernstein::roots;
use dmodules::holonomic::LeftIdeal;
use singularity::global::Hypersurface;
use singularity::invariants::BernsteinSato;

use super::global::hypersurface;
use super::ideals::ideal_of;
use crate::lang::builtin::{Call, Polys};
use crate::lang::value::{Data, Ring, Structure};
use crate::lang::{Fault, Outcome};

/// A Weyl algebra of the language, into which results are put.
pub struct Home {
    pub ring: Rc<Ring>,
    pub algebra: Algebra,
}

impl Home {
    /// The algebra in the variables of a hypersurface, their derivatives, and these further ones.
    pub fn new(names: &[String], further: &[String], algebra: Algebra, order: Option<MonomialOrder>) -> Outcome<Self> {
        let names = [&Ring::with_derivatives(names, 0), further].concat();
        if let Some((_, name)) = names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
            return Err(Fault::new(format!(
                "the result needs the name `{name}`, and the ring has a variable of that name"
            )));
        }
        let polys = order.map_or_else(|| algebra.ring.clone(), |order| algebra.ring.reordered(order));
        Ok(Self { ring: Ring::new(names, polys, Structure::Plain)?, algebra })
    }

    /// D, without s.
    pub fn plain(hypersurface: &Hypersurface) -> Outcome<Self> {
        Self::new(&hypersurface.names, &[], Algebra::new(hypersurface.field(), hypersurface.names.len(), 0), None)
    }

    /// D[s]. With `s_apart`, s is compared only after all other variables.
    pub fn with_s(hypersurface: &Hypersurface, s_apart: bool) -> Outcome<Self> {
        let block =
            |size: usize| (BlockKind::Degree { local: false, weighted: false, lexicographic: false }, vec![1; size]);
        let order = s_apart.then(|| MonomialOrder::new([block(2 * hypersurface.names.len()), block(1)]));
        Self::new(&hypersurface.names, &["s".to_owned()], bfunction::operators_of(hypersurface), order)
    }

    pub fn admit(&self, operator: &Polynomial) -> Polynomial {
        self.ring.polys.sum([self.algebra.admit(operator)])
    }

    pub fn ideal(&self, operators: &[Polynomial]) -> Data {
        Data::ideal(operators.iter().map(|operator| self.admit(operator)).collect())
    }

    pub fn basis(&self, call: &Call<'_>, operators: &[Polynomial]) -> Outcome<Data> {
        let generators = Vec::from_iter(operators.iter().map(|operator| self.admit(operator)));
        Ok(Data::basis(Ideal::new(&self.ring.polys, &generators, call.mode()).reduced_basis()?))
    }

    pub fn holding<const COUNT: usize>(self, call: &mut Call<'_>, objects: [(&str, Data); COUNT]) -> Outcome<Data> {
        objects.into_iter().for_each(|(name, data)| call.interpreter.define_global(name, data, Some(&self.ring)));
        Ok(Data::Ring(self.ring))
    }
}

/// The hypersurface of a polynomial of a commutative ring.
pub fn commutative(call: &Call<'_>, f: &Polynomial) -> Outcome<Hypersurface> {
    if !call.ring()?.polys.is_commutative() {
        return Err(Fault::new("this needs a commutative ring").with_help("go back to the ring of f with `setring`"));
    }
    hypersurface(call, f)
}

/// A polynomial with its annihilator and its b-function.
pub struct Known {
    pub hypersurface: Hypersurface,
    pub algebra: Algebra,
    pub f: Polynomial,
    pub annihilator: Vec<Polynomial>,
    pub bernstein: BernsteinSato,
}

impl Known {
    pub fn from_polynomial(call: &Call<'_>, f: &Polynomial) -> Outcome<Self> {
        let hypersurface = commutative(call, f)?;
        let algebra = bfunction::operators_of(&hypersurface);
        let (annihilator, bernstein) = (annihilators::of_power(&hypersurface)?, bfunction::global(&hypersurface)?);
        Ok(Self { f: algebra.admit(&hypersurface.f), hypersurface, algebra, annihilator, bernstein })
    }

    /// In the ring of `Sannfs`, with the user's ideal for the annihilator. The b-function is that of this ideal.
    pub fn from_ideal(call: &Call<'_>, ideal: &Polys, f: &Polynomial) -> Outcome<Self> {
        let ring = call.ring()?;
        let given = LeftIdeal::new(ideal_of(call, &ring, ideal), 1)?;
        let hypersurface = function_of(call, &given.algebra, f)?;
        let with_f = Vec::from_iter(ideal.polys.iter().chain([f]).cloned());
        let polynomial = LeftIdeal::new(given.ideal.with(&with_f), 1)?.polynomial_in_s()?;
        let irrational =
            |_| Fault::new("the ideal is no annihilator of f^s: its polynomial in s has an irrational root");
        let bernstein = BernsteinSato { roots: roots(&ring.polys.field, polynomial).map_err(irrational)? };
        let algebra = given.algebra;
        Ok(Self {
            f: algebra.admit(f),
            annihilator: algebra.ring.sorted(&ideal.polys),
            hypersurface,
            algebra,
            bernstein,
        })
    }

    pub fn powers(&self) -> Powers<'_> {
        let Self { hypersurface, algebra, f, annihilator, bernstein } = self;
        Powers { algebra, f, annihilator, bernstein, mode: hypersurface.mode }
    }
}

/// The hypersurface of an operator without derivatives and without s.
pub fn function_of(call: &Call<'_>, algebra: &Algebra, f: &Polynomial) -> Outcome<Hypersurface> {
    let variables = Vec::from_iter(0..algebra.dimension);
    let function = f.in_variables(&variables);
    if function.len() < f.len() || function.is_constant() {
        return Err(Fault::new("f must be a polynomial in the variables alone, and not constant"));
    }
    Ok(Hypersurface::new(&function, &call.ring()?.names[..variables.len()], algebra.field(), call.mode()))
}
