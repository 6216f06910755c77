//! The polynomial or ideal that an invariant is asked of, at the origin or in the whole space.

use std::rc::Rc;

use algebra::error::{Error, Result};
use algebra::field::Polynomial;
use algebra::ideal::Ideal;
use algebra::poly::Monomial;
use dmodules::bfunction::Scope;
use dmodules::subscheme::Subscheme;
use singularity::invariants::Germ;

use crate::lang::builtin::{Call, FromData};
use crate::lang::value::{Algebra, Data, Type};
use crate::lang::{Fault, Outcome};

/// A polynomial, or the generators of an ideal.
pub enum Equations {
    One(Rc<Polynomial>),
    Ideal(Vec<Polynomial>),
}

impl FromData for Equations {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        if data.kind() == Type::Ideal {
            Ok(Self::Ideal(algebra.ideal(data)?.polys.to_vec()))
        } else {
            algebra.poly(data).map(Self::One)
        }
    }
}

impl FromData for Scope {
    fn from_data(data: &Data, _: Algebra<'_>) -> Outcome<Self> {
        match &*data.to_text()? {
            "global" => Ok(Self::Global),
            "local" => Ok(Self::Origin),
            other => Err(Fault::new(format!("expected \"global\" or \"local\", found \"{other}\""))),
        }
    }
}

pub enum Subject {
    /// A polynomial that is smooth at the origin.
    Smooth,
    /// A polynomial with an isolated singularity there. The interpreter remembers the germ for later calls.
    Isolated(Rc<Germ>),
    Other(Box<Subscheme>),
}

pub fn subscheme(call: &mut Call<'_>, equations: &Equations, scope: Option<Scope>) -> Outcome<Subscheme> {
    let generators = match equations {
        Equations::One(f) => vec![call.in_base(f)?],
        Equations::Ideal(generators) => {
            generators.iter().map(|generator| call.in_base(generator)).collect::<Outcome<_>>()?
        }
    };
    if scope.is_none() {
        call.warn_unless_local()?;
    }
    let ring = call.ring()?;
    Ok(Subscheme::new(&generators, &ring.base().names, &ring.polys.field, scope.unwrap_or(Scope::Origin), call.mode()))
}

impl Subject {
    /// `probe` is work that an isolated germ needs anyway, and that shows whether the germ is one.
    pub fn new(
        call: &mut Call<'_>,
        equations: &Equations,
        scope: Option<Scope>,
        probe: fn(&Germ) -> Result<()>,
    ) -> Outcome<Self> {
        let subscheme = subscheme(call, equations, scope)?;
        let (Equations::One(_), [f], Scope::Origin) = (equations, &subscheme.generators[..], subscheme.scope) else {
            return Ok(Self::Other(Box::new(subscheme)));
        };
        if f.monomials().map(Monomial::degree).min() == Some(1) {
            return Ok(Self::Smooth);
        }
        match call
            .interpreter
            .germ(f, &subscheme.names, &subscheme.ring.field)
            .and_then(|germ| probe(&germ).and(Ok(germ)))
        {
            Err(Error::NotIsolated(_)) => Ok(Self::Other(Box::new(subscheme))),
            outcome => Ok(Self::Isolated(outcome?)),
        }
    }

    /// For an invariant that an isolated germ has from its spectrum.
    pub fn with_spectrum(call: &mut Call<'_>, equations: &Equations, scope: Option<Scope>) -> Outcome<Self> {
        Self::new(call, equations, scope, |germ| germ.spectral_pairs().map(drop))
    }
}

/// Refuses the ring of a family, into which an ideal of the variables alone does not belong.
pub fn require_plain_ring(call: &Call<'_>) -> Outcome<()> {
    match call.ring()?.family() {
        Some(_) => Err(Fault::new("this ideal is one of the ring of f, and not of the ring of a family")),
        None => Ok(()),
    }
}

/// A standard basis in the current ring.
pub fn basis_here(call: &Call<'_>, generators: &[Polynomial]) -> Outcome<Data> {
    let ring = &call.ring()?.polys;
    Ok(Data::basis(Ideal::new(ring, &ring.sorted(generators), call.mode()).reduced_basis()?))
}
