//! Hilbert series, and the numbers that are read from them.

use super::ideals::{alike, basis_of, ideal_of, query};
use crate::arith::Integer;
use crate::ideal::HilbertSeries;
use crate::lang::builtin::{Call, Span, Weights, typed};
use crate::lang::value::{Data, Generators};
use crate::lang::{Builtin, Fault, Outcome};
use crate::memory;

pub const BUILTINS: &[Builtin] = &[MULT, DEGREE, HILB, CODIM];

fn series(call: &Call<'_>, span: &Generators) -> Outcome<HilbertSeries> {
    query(call, span, |ideal| Ok(ideal.hilbert_series(&vec![1; ideal.ring.variables()])?))
}

const MULT: Builtin = Builtin {
    name: "mult",
    signatures: &["mult(ideal)", "mult(module)"],
    summary: "The degree of the quotient by the leading monomials. Under ds that is the multiplicity at the origin, \
              and under dp the degree of the projective closure.",
    example: "ring R = 0,(x,y,z),ds;\nmult(ideal(x2+y3, yz));",
    functions: &[&typed(multiplicity)],
};

pub(super) fn multiplicity(call: &Call<'_>, span: Span) -> Outcome<Integer> {
    Ok(series(call, &span)?.growth().map_or(Integer::ZERO, |growth| growth.multiplicity))
}

const DEGREE: Builtin = Builtin {
    name: "degree",
    signatures: &["degree(ideal)", "degree(module)"],
    summary: "The dimension and mult, as a string.",
    example: "ring R = 0,(x,y,z),ds;\ndegree(ideal(x2+y3, yz));",
    functions: &[&typed(describe)],
};

fn describe(call: &Call<'_>, span: Span) -> Outcome<String> {
    describe_growth(call, &series(call, &span)?)
}

fn describe_growth(call: &Call<'_>, series: &HilbertSeries) -> Outcome<String> {
    let ring = call.ring()?;
    let growth = series.growth();
    let dimension = growth.as_ref().map_or(0, |growth| ring.names.len() - growth.codimension);
    let degree = growth.map_or(Integer::ZERO, |growth| growth.multiplicity);
    Ok(match dimension {
        _ if !ring.polys.order.is_global() => {
            format!("// dimension (local)   = {dimension}\n// multiplicity = {degree}")
        }
        0 => format!("// dimension (affine) = 0\n// degree (affine)  = {degree}"),
        _ => format!("// dimension (proj.)  = {}\n// degree (proj.)   = {degree}", dimension - 1),
    })
}

const HILB: Builtin = Builtin {
    name: "hilb",
    signatures: &["hilb(ideal)", "hilb(ideal, int which)", "hilb(ideal, int which, intvec weights)"],
    summary: "The Hilbert series Q(t)/(1-t)^n of the quotient by the leading monomials, also of a module. With 1 it \
              gives the coefficients of Q, and with 2 those of Q without its factors 1-t, each followed by a 0. \
              Without a number it prints both.",
    example: "ring R = 0,(x,y,z),dp;\nhilb(ideal(x2,xy,z3), 2);",
    functions: &[&typed(show_series), &typed(coefficients)],
};

fn show_series(call: &mut Call<'_>, span: Span) -> Outcome<()> {
    let series = series(call, &span)?;
    let table = |divisions: usize| {
        let terms =
            series.coefficients(divisions).into_iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero());
        memory::join(terms.map(|(degree, coefficient)| format!("//  {:>8} t^{degree}\n", coefficient.to_string())), "")
    };
    let second = table(series.growth().map_or(0, |growth| growth.codimension));
    let text = format!("{}\n{second}{}", table(0), describe_growth(call, &series)?);
    call.interpreter.print(&text)
}

fn coefficients(call: &Call<'_>, span: Span, which: i64, weights: Option<Weights>) -> Outcome<Data> {
    let weights = weights.map_or(vec![1; call.ring()?.names.len()], |weights| weights.0);
    if weights.iter().any(|&weight| weight <= 0) {
        return Err(call.blame(2, Fault::new("there must be a positive weight for each variable")));
    }
    let series = query(call, &span, |ideal| Ok(ideal.hilbert_series(&weights)?))?;
    let mut coefficients = match which {
        1 => series.coefficients(0),
        2 => series.coefficients(series.growth().map_or(0, |growth| growth.codimension)),
        _ => return Err(call.blame(1, Fault::new("there are only the series 1 and 2"))),
    };
    let length = coefficients.len().max(1) + 1;
    memory::pad(&mut coefficients, length, Integer::ZERO);
    Ok(Data::intvec(coefficients))
}

const CODIM: Builtin = Builtin {
    name: "codim",
    signatures: &["codim(ideal I, ideal J)", "codim(module I, module J)"],
    summary: "The dimension of I/J as a vector space, or -1 if it is infinite. J must lie in I.",
    example: "ring R = 0,(x,y),ds;\ncodim(maxideal(1), jacob(x3+y4));",
    functions: &[&typed(codimension)],
};

fn codimension(call: &Call<'_>, larger: Span, smaller: Span) -> Outcome<Integer> {
    let ring = call.ring()?;
    let [larger, smaller] = alike(larger, smaller);
    let basis = basis_of(call, &larger)?;
    if !ideal_of(call, &ring, &basis).contains(&smaller.polys)? {
        return Err(Fault::new("the second argument does not lie in the first"));
    }
    Ok(match series(call, &smaller)?.minus(&series(call, &basis)?).growth() {
        None => Integer::ZERO,
        Some(growth) if growth.codimension == ring.names.len() => growth.multiplicity,
        Some(_) => Integer::NEG_ONE,
    })
}
