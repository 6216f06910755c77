//! Numbers that are read from the invariants, or from f itself. Most have a value for a smooth germ too.

use std::rc::Rc;

use algebra::arith::{Integer, Natural};
use algebra::error::Error;
use algebra::field::Polynomial;
use algebra::poly::Monomial;
use singularity::invariants::{Germ, SpectrumSum, corank as hessian_corank};

use super::hilbert::multiplicity as of_ideal;
use super::shapes::fractions;
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::Data;
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] =
    &[MULTIPLICITY, CORANK, ISQUASIHOM, SHIFTEDROOTS, GEOMGENUS, VARIANCE, CYCLOTOMIC, MONODROMYORDER];

/// The least degree of a term.
fn order(f: &Polynomial) -> Option<i64> {
    f.monomials().map(Monomial::degree).min()
}

/// The germ of f, unless it is smooth.
pub(super) fn singular(call: &mut Call<'_>, f: &Polynomial) -> Outcome<Option<Rc<Germ>>> {
    call.warn_unless_local()?;
    if order(&call.in_base(f)?) == Some(1) { Ok(None) } else { call.germ(f).map(Some) }
}

const MULTIPLICITY: Builtin = Builtin {
    name: "multiplicity",
    signatures: &["multiplicity(poly f)", "multiplicity(ideal)", "multiplicity(module)"],
    summary: "The least degree of a term of f. For an ideal or module, the same as mult.",
    example: "ring R = 0,(x,y),ds;\nmultiplicity(x5+x2y2+y5);",
    functions: &[&typed(multiplicity), &typed(of_ideal)],
};

fn multiplicity(call: &Call<'_>, f: Poly) -> Outcome<i64> {
    let ring = call.ring()?;
    order(&ring.base().adopt(&f, &ring)?).ok_or_else(|| Fault::new("f is zero, so its multiplicity is infinite"))
}

const CORANK: Builtin = Builtin {
    name: "corank",
    signatures: &["corank(poly f)"],
    summary: "The number of variables minus the rank of the Hessian at the origin.",
    example: "ring R = 0,(x,y,z),ds;\ncorank(x3+y4+z2);",
    functions: &[&typed(corank)],
};

fn corank(call: &Call<'_>, f: Poly) -> Outcome<usize> {
    let ring = call.ring()?;
    let base = ring.base();
    let f = call.in_base(&f)?;
    if let Some(linear) = f.monomials().find(|monomial| monomial.degree() == 1) {
        return Err(Error::Smooth(base.names[linear.support().sum::<usize>()].clone()).into());
    }
    Ok(hessian_corank(&f, base.names.len(), &base.polys.field))
}

const ISQUASIHOM: Builtin = Builtin {
    name: "isquasihom",
    signatures: &["isquasihom(poly f)"],
    summary: "1 if the germ is quasihomogeneous in some coordinates, that is if its Milnor and Tjurina numbers \
              agree; else 0.",
    example: "ring R = 0,(x,y),ds;\nisquasihom((x+y2)^2+y5), isquasihom(x5+x2y2+y5);",
    functions: &[&typed(is_quasihomogeneous)],
};

fn is_quasihomogeneous(call: &mut Call<'_>, f: Poly) -> Outcome<bool> {
    singular(call, &f)?.map_or(Ok(true), |germ| Ok(germ.milnor_number()? == germ.tjurina_number()?))
}

const SHIFTEDROOTS: Builtin = Builtin {
    name: "shiftedroots",
    signatures: &["shiftedroots(poly f)"],
    summary: "The roots of b(s)/(s+1) that are not -a-1 for a spectral number a, as an ideal; the zero ideal if \
              there is none.",
    example: "ring R = 0,(x,y),ds;\nshiftedroots(x7+y5+x3y3);",
    functions: &[&typed(shifted_roots)],
};

fn shifted_roots(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let roots = match singular(call, &f)? {
        Some(germ) => germ.bernstein_sato()?.shifted_roots(&germ.spectrum()?),
        None => Vec::new(),
    };
    fractions(&*call.ring()?, roots)
}

const GEOMGENUS: Builtin = Builtin {
    name: "geomgenus",
    signatures: &["geomgenus(poly f)"],
    summary: "The geometric genus: the count of spectral numbers that are at most 0. For a curve it is the delta \
              invariant.",
    example: "ring R = 0,(x,y,z),ds;\ngeomgenus(x2+y3+z7);",
    functions: &[&typed(geometric_genus)],
};

fn geometric_genus(call: &mut Call<'_>, f: Poly) -> Outcome<Integer> {
    singular(call, &f)?.map_or(Ok(Integer::ZERO), |germ| Ok(SpectrumSum::from(&germ.spectrum()?).geometric_genus()))
}

const VARIANCE: Builtin = Builtin {
    name: "variance",
    signatures: &["variance(poly f)"],
    summary: "A list of the variance of the spectral numbers, and Hertling's bound for it: a twelfth of the largest \
              minus the least.",
    example: "ring R = 0,(x,y),ds;\nstring(variance(x5+x2y2+y5));",
    functions: &[&typed(variance)],
};

fn variance(germ: Rc<Germ>) -> Outcome<Data> {
    let variance = germ.spectrum()?.variance(germ.names.len());
    Data::list([variance.value, variance.bound].map(|number| Data::Number(number.into())))
}

const CYCLOTOMIC: Builtin = Builtin {
    name: "cyclotomic",
    signatures: &["cyclotomic(poly f)"],
    summary: "The characteristic polynomial of the monodromy: the orders d of its cyclotomic factors, and their \
              exponents.",
    example: "ring R = 0,(x,y),ds;\ncyclotomic(x5+x2y2+y5);",
    functions: &[&typed(cyclotomic)],
};

fn cyclotomic(germ: Rc<Germ>) -> Outcome<Data> {
    let (orders, exponents): (Vec<i64>, Vec<usize>) = germ.monodromy()?.cyclotomic_factors().into_iter().unzip();
    Data::list([Data::intvec(orders), Data::intvec(exponents)])
}

const MONODROMYORDER: Builtin = Builtin {
    name: "monodromyorder",
    signatures: &["monodromyorder(poly f)"],
    summary: "The order of the monodromy, or 0 if it is infinite.",
    example: "ring R = 0,(x,y),ds;\nmonodromyorder(x3+y5), monodromyorder(x5+x2y2+y5);",
    functions: &[&typed(monodromy_order)],
};

fn monodromy_order(call: &mut Call<'_>, f: Poly) -> Outcome<Natural> {
    singular(call, &f)?.map_or(Ok(Natural::ONE), |germ| Ok(germ.monodromy()?.order().unwrap_or_default()))
}
