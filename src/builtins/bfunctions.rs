//! The global b-function of any polynomial, and questions about its roots. The ring may have any ordering.

use algebra::arith::to_fraction;
use algebra::field::{Number, Polynomial};
use dmodules::bfunction::{self, Scope};
use singularity::invariants::BernsteinSato;

use super::global::hypersurface;
use super::shapes::{rational, with_counts};
use super::subjects::{Equations, subscheme};
use crate::lang::builtin::{Call, Poly, Polys, Rest, alias, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[
    BFCT,
    alias!("bfctAnn", BFCT "bfct", "(poly f, ignored, …)", "ring R = 0,(x,y),dp;\n" "(xy*(x+y-1));"),
    alias!("bfctSyz", BFCT "bfct", "(poly f, ignored, …)", "ring R = 0,(x,y),dp;\n" "(xy*(x+y-1));"),
    alias!("bfctOneGB", BFCT "bfct", "(poly f, ignored, …)", "ring R = 0,(x,y),dp;\n" "(xy*(x+y-1));"),
    alias!("bernsteinBM", BFCT "bfct", "(poly f, ignored, …)", "ring R = 0,(x,y),dp;\n" "(x2y3);"),
    BFCTVARIN,
    alias!("bfctVarAnn", BFCTVARIN "bfctVarIn", "(ideal I, int ignored, …)", "ring R = 0,(x,y),dp;\n" "(ideal(x2,y3));"),
    CHECKROOT,
    MININTROOT,
];

/// The roots, descending, and their multiplicities.
pub(super) fn descending(ring: &Ring, bernstein: &BernsteinSato) -> Outcome<Data> {
    with_counts(ring, &Vec::from_iter(bernstein.roots.iter().rev().copied()))
}

const BFCT: Builtin = Builtin {
    name: "bfct",
    signatures: &["bfct(poly f)", "bfct(poly f, ignored, …)"],
    summary: "The roots of the global Bernstein-Sato polynomial of any f, with its factor s+1, descending, and their \
              multiplicities.",
    example: "ring R = 0,(x,y,z),dp;\nbfct(x2-y2z);",
    functions: &[&typed(global_bernstein)],
};

/// Singular's further arguments only choose among its methods.
fn global_bernstein(call: &Call<'_>, f: Poly, _: Rest<Vec<i64>>) -> Outcome<Data> {
    descending(&*call.ring()?, &bfunction::global(&hypersurface(call, &f)?)?)
}

const BFCTVARIN: Builtin = Builtin {
    name: "bfctVarIn",
    signatures: &["bfctVarIn(ideal I)", "bfctVarIn(ideal I, int ignored, …)"],
    summary: "The roots of the global b-function of the variety, descending, and their multiplicities. They are those \
              of bernstein(I,\"global\"), raised by the codimension less one.",
    example: "ring R = 0,(x,y),dp;\nbfctVarIn(ideal(x2,y3));",
    functions: &[&typed(of_variety)],
};

fn of_variety(call: &mut Call<'_>, equations: Equations, _: Rest<i64>) -> Outcome<Data> {
    let subscheme = subscheme(call, &equations, Some(Scope::Global))?;
    let (roots, shift) = (subscheme.bernstein()?.roots, subscheme.codimension()? as i64 - 1);
    descending(
        &*call.ring()?,
        &BernsteinSato::from_factors(roots.into_iter().map(|(root, count)| (root + shift, count))),
    )
}

const CHECKROOT: Builtin = Builtin {
    name: "checkRoot",
    signatures: &["checkRoot(poly f, number alpha)", "checkRoot(poly f, number alpha, string method, …)"],
    summary: "1 if -alpha is a root of the global b-function, and else 0. With the method \"alg2\", its multiplicity.",
    example: "ring R = 0,(x,y,z),dp;\ncheckRoot(x2-y2z, 3/2), checkRoot(x2-y2z, 1, \"alg2\");",
    functions: &[&typed(check_root)],
};

fn check_root(call: &Call<'_>, f: Poly, alpha: Number, Rest(options): Rest<Data>) -> Outcome<usize> {
    let multiplicity = multiplicity_of_minus(&bfunction::global(&hypersurface(call, &f)?)?, alpha)?;
    let counts = options.iter().any(|option| option.to_text().is_ok_and(|method| method.eq_ignore_ascii_case("alg2")));
    Ok(if counts { multiplicity } else { multiplicity.min(1) })
}

pub(super) fn multiplicity_of_minus(bernstein: &BernsteinSato, alpha: Number) -> Outcome<usize> {
    Ok(to_fraction(&-rational(alpha)?).map_or(0, |root| bernstein.multiplicity(root)))
}

const MININTROOT: Builtin = Builtin {
    name: "minIntRoot",
    signatures: &["minIntRoot(ideal roots)", "minIntRoot(ideal factors, int ignored)"],
    summary: "The least integer among some roots. Each entry is a root, or a linear factor in one variable.",
    example: "ring R = 0,(x,y,z,w),dp;\nminIntRoot(bfct(xw-yz)[1], 0);",
    functions: &[&typed(least_integer_root)],
};

fn least_integer_root(entries: Polys, _: Option<i64>) -> Outcome<Data> {
    let root = |entry: &Polynomial| match entry.filter(|monomial| !monomial.is_constant()).terms() {
        [] => rational(entry.value_at_origin()),
        [(monomial, slope)] if monomial.degree() == 1 => {
            Ok(-rational(entry.value_at_origin())? / rational(slope.clone())?)
        }
        _ => Err(Fault::new("each entry must be a number, or a linear factor in one variable")),
    };
    let roots = entries.polys.iter().map(root).collect::<Outcome<Vec<_>>>()?;
    let least = roots.into_iter().filter(|root| root.is_int()).min();
    Ok(Data::int(least.ok_or_else(|| Fault::new("no root is an integer"))?.floor()))
}
