//! Normal forms, and division with remainder.

use super::calculus::series_quotient;
use super::families::normal_form as family_normal_form;
use super::ideals::{alike, ideal_of};
use super::shapes::from_columns;
use crate::lang::builtin::{Call, Container, FromData, Int, Rest, Span, Target, Text, Weights, typed};
use crate::lang::value::{Data, Generators, Type};
use crate::lang::{Builtin, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::Poly;

pub const BUILTINS: &[Builtin] = &[REDUCE, NF, DIVISION, LIFT];

const REDUCE: Builtin = Builtin {
    name: "reduce",
    signatures: &[
        "reduce(poly, ideal)",
        "reduce(ideal, ideal)",
        "reduce(vector, module)",
        "reduce(module, module)",
        "reduce(poly, ideal, int ignored, …)",
    ],
    summary: "The normal form, which is 0 just for members. A standard basis is computed if none is given. Under a \
              local ordering with infinite codimension it is that of a unit multiple.",
    example: "ring R = 0,(x,y),ds;\npoly f = x5+x2y2+y5;\nreduce(f, std(jacob(f)));",
    functions: &[&typed(reduce)],
};

fn reduce(call: &Call<'_>, mut dividends: Container, divisors: Span, _: Rest<Vec<i64>>) -> Outcome<Data> {
    let ring = call.ring()?;
    let computed;
    let mut basis = &*divisors;
    if !basis.is_standard {
        computed = Generators::new(ideal_of(call, &ring, basis).standard_basis(false)?, basis.rank);
        basis = &computed;
    }
    if basis.rank > 0 && !matches!(dividends.data.kind(), Type::Vector | Type::Module) {
        dividends.data = Data::Span(call.algebra().module(&dividends.data)?);
    }
    dividends.map(ideal_of(call, &ring, basis).reducer()?)
}

const NF: Builtin = Builtin {
    name: "NF",
    signatures: &["NF(poly, ideal)", "NF(poly, ideal, int ignored, …)", "NF(poly p, family F, int K)"],
    summary: "For an ideal, the same as reduce. For a family, list(r,a,q) with p = G*a+r+q exactly: G is \
              partialstd(F), r lies in the span of kbase(F) modulo <s>^K, and q in <s>^K H. Reducing q continues \
              the computation.",
    example: "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x2+y3);\nNF(y3,B,2);",
    functions: &[&typed(family_normal_form), &typed(reduce)],
};

const DIVISION: Builtin = Builtin {
    name: "division",
    signatures: &[
        "division(ideal P, ideal I)",
        "division(module P, module I)",
        "division(ideal P, ideal I, int degree)",
        "division(ideal P, ideal I, int degree, intvec weights)",
    ],
    summary: "list(T,R,U) with matrix(P)*U = matrix(I)*T+matrix(R), where R is reduced and U is diagonal with \
              units. With a degree it is list(T,R), with the units divided out as power series up to that degree.",
    example: "ring R = 0,(x,y),dp;\ndivision(x2y+y+1, ideal(x2,y));",
    functions: &[&typed(division), &typed(truncated_division)],
};

fn division(call: &Call<'_>, dividends: Span, divisors: Span) -> Outcome<Data> {
    let Division { quotients, remainders, units } = divide(call, dividends, divisors)?;
    Data::list([quotients, remainders, units])
}

fn truncated_division(
    call: &Call<'_>,
    dividends: Span,
    divisors: Span,
    degree: i64,
    weights: Option<Weights>,
) -> Outcome<Data> {
    let weights = weights.map_or(vec![1; call.ring()?.names.len()], |weights| weights.0);
    if weights.iter().any(|&weight| weight <= 0) {
        return Err(call.blame(3, Fault::new("there must be a positive weight for each variable")));
    }
    let Division { quotients, remainders, units } = divide(call, dividends, divisors)?;
    let expand = |part: Data| {
        let series = Container::from_data(&series_quotient(call, part, units.clone(), Int(degree))?, call.algebra())?;
        series.map(|poly| poly.filter(|monomial| monomial.weighted_degree(&weights) <= degree))
    };
    Data::list([expand(quotients)?, expand(remainders)?])
}

const LIFT: Builtin = Builtin {
    name: "lift",
    signatures: &[
        "lift(ideal I, ideal P)",
        "lift(module I, module P)",
        "lift(ideal I, ideal P, matrix U)",
        "lift(ideal I, ideal P, matrix U, string ignored)",
    ],
    summary: "The matrix T with matrix(I)*T = matrix(P)*U for a diagonal matrix U of units, which is 1 under a \
              global ordering.",
    example: "ring R = 0,(x,y),dp;\nprint(lift(ideal(x,y), ideal(x2+y2)));",
    functions: &[&typed(lift)],
};

fn lift(
    call: &mut Call<'_>,
    divisors: Span,
    dividends: Span,
    target: Option<Target>,
    _: Option<Text>,
) -> Outcome<Data> {
    let Division { quotients, remainders, units } = divide(call, dividends, divisors)?;
    if !call.algebra().span(&remainders)?.polys.iter().all(Poly::is_zero) {
        return Err(Fault::new("the second argument does not lie in the first"));
    }
    target.map_or(Ok(()), |target| target.assign(call, units))?;
    Ok(quotients)
}

/// `dividends·units = divisors·quotients + remainders`.
struct Division {
    quotients: Data,
    remainders: Data,
    units: Data,
}

fn divide(call: &Call<'_>, dividends: Span, divisors: Span) -> Outcome<Division> {
    let [dividends, divisors] = alike(dividends, divisors);
    let divisions = ideal_of(call, &*call.ring()?, &divisors).divide(&dividends.polys)?;
    let count = divisions.len();
    let units = Matrix::from_fn(count, count, |i, j| if i == j { divisions[i].unit.clone() } else { Poly::zero() });
    let (quotients, remainders): (Vec<_>, Vec<_>) =
        divisions.into_iter().map(|division| (division.quotients, division.remainder)).unzip();
    Ok(Division {
        quotients: from_columns(divisors.polys.len(), &quotients),
        remainders: Data::span(remainders, dividends.rank),
        units: Data::matrix(units),
    })
}
