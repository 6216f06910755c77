//! Milnor and Tjurina numbers, and singular loci.

use algebra::field::Polynomial;
use algebra::ideal::Ideal;
use singularity::invariants::{CompleteIntersection, Purpose, ResidualPart, equations};

use super::ideals::{basis_options, ideal_of, or_minus_one};
use crate::lang::builtin::{Call, Polys, typed};
use crate::lang::value::Data;
use crate::lang::{Builtin, Outcome};

pub const BUILTINS: &[Builtin] = &[MILNOR, TJURINA, TJURINA_IDEAL, SLOCUS];

/// The nonzero generators, in the variables x alone.
fn in_base(call: &Call<'_>, given: &Polys) -> Outcome<Vec<Polynomial>> {
    let ring = call.ring()?;
    given.polys.iter().filter(|poly| !poly.is_zero()).map(|poly| ring.base().adopt(poly, &ring)).collect()
}

fn warn_if_global(call: &mut Call<'_>) -> Outcome<()> {
    if !call.ring()?.base().polys.order.is_local() {
        call.interpreter
            .warn_once("the ordering is not local, so milnor and tjurina count points away from the origin too");
    }
    Ok(())
}

fn of_hypersurface(call: &mut Call<'_>, f: &Polynomial, with_f: bool) -> Outcome<Data> {
    warn_if_global(call)?;
    let here = call.ring()?;
    let ring = &here.base().polys;
    Ok(or_minus_one(match ring.order.is_local() {
        true => ResidualPart::new(f, ring.variables(), &ring.field, Purpose::Colength).colength(with_f, call.mode())?,
        false => Ideal::new(ring, &equations(ring, f, with_f), call.mode()).colength()?,
    }))
}

const MILNOR: Builtin = Builtin {
    name: "milnor",
    signatures: &["milnor(poly f)", "milnor(ideal equations)"],
    summary: "The Milnor number of a hypersurface or a complete intersection, or -1 if the singularity is not \
              isolated. As in Singular, a global ordering counts all critical points of a polynomial. For several \
              equations it is always that of the germ at the origin.",
    example: "ring R = 0,(x,y,z),ds;\nmilnor(x5+x2y2+y5+z2), milnor(ideal(xy+z2,x2+y3+z3));",
    functions: &[&typed(milnor)],
};

fn milnor(call: &mut Call<'_>, given: Polys) -> Outcome<Data> {
    let mut generators = in_base(call, &given)?;
    if generators.len() < 2 {
        return of_hypersurface(call, &generators.pop().unwrap_or(Polynomial::zero()), false);
    }
    call.warn_unless_local()?;
    let here = call.ring()?;
    let base = &here.base().polys;
    let local = base.reordered(base.order.or_local_degree());
    let number =
        CompleteIntersection::new(Ideal::new(&local, &local.sorted(&generators), call.mode()))?.milnor_number()?;
    Ok(number.map_or(Data::int(-1), Data::Int))
}

const TJURINA: Builtin = Builtin {
    name: "tjurina",
    signatures: &["tjurina(poly f)", "tjurina(ideal equations)"],
    summary: "The Tjurina number of a hypersurface or a complete intersection, or -1 if the singularity is not \
              isolated. As in Singular, a global ordering counts all singular points.",
    example: "ring R = 0,(x,y,z),ds;\ntjurina(x5+x2y2+y5+z2), tjurina(ideal(xy+z2,x2+y3+z3));",
    functions: &[&typed(tjurina)],
};

fn tjurina(call: &mut Call<'_>, given: Polys) -> Outcome<Data> {
    let mut generators = in_base(call, &given)?;
    if generators.len() < 2 {
        return of_hypersurface(call, &generators.pop().unwrap_or(Polynomial::zero()), true);
    }
    warn_if_global(call)?;
    let ring = call.ring()?;
    Ok(or_minus_one(
        CompleteIntersection::new(Ideal::new(&ring.base().polys, &generators, call.mode()))?.tjurina_number()?,
    ))
}

const TJURINA_IDEAL: Builtin = Builtin {
    name: "Tjurina",
    signatures: &["Tjurina(poly f)", "Tjurina(ideal equations)", "Tjurina(ideal equations, any)"],
    summary: "A standard basis of the Tjurina ideal of f, or of the relations of the module T1 of a complete \
              intersection. With a second argument, the list of its colength, its monomial basis, the \
              standard basis and the generators.",
    example: "ring R = 0,(x,y),ds;\nTjurina(x3+y4);",
    functions: &[&typed(tjurina_module)],
};

fn tjurina_module(call: &Call<'_>, given: Polys, in_full: Option<Data>) -> Outcome<Data> {
    let ring = call.ring()?;
    let (relations, rank) = match &given.polys[..] {
        [f] => (equations(&ring.polys, f, true), 0),
        _ => {
            let intersection = CompleteIntersection::new(ideal_of(call, &ring, &given))?;
            (intersection.tjurina_relations(), intersection.equations.len())
        }
    };
    let module = Ideal { ring: &ring.polys, generators: &relations, rank, mode: call.mode() };
    let basis = module.standard_basis(basis_options(call))?;
    if in_full.is_none() {
        return Ok(Data::basis(basis));
    }
    let monomials = basis.leading_ideal()?.ideal().standard_monomials()?;
    let dimension = or_minus_one(monomials.as_ref().map(|monomials| monomials.len().into()));
    let monomials = monomials.into_iter().flatten().map(|monomial| ring.polys.monomial(monomial)).collect();
    Data::list([dimension, Data::span(monomials, rank), Data::basis(basis), Data::span(relations, rank)])
}

const SLOCUS: Builtin = Builtin {
    name: "slocus",
    signatures: &["slocus(ideal)"],
    summary: "An ideal whose zeros are the singular points. If all components have one codimension c, it is the \
              given ideal with the c-minors of its Jacobian matrix.",
    example: "ring R = 0,(x,y),ds;\nslocus(x2+y3);",
    functions: &[&typed(singular_locus)],
};

fn singular_locus(call: &Call<'_>, given: Polys) -> Outcome<Data> {
    Ok(Data::ideal(ideal_of(call, &*call.ring()?, &given).singular_locus()?))
}
