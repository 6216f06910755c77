//! Whole hypersurfaces, and tame polynomials at infinity. The ring may have any ordering.

use std::rc::Rc;

use algebra::arith::Field;
use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::linalg::{Entry, Matrix};
use algebra::poly::{BlockKind, Monomial, MonomialOrder};
use singularity::global::{Hypersurface, LaurentPolynomial, Orbit};

use super::invariants::{monodromy_list, pair_list};
use super::shapes::with_counts;
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::{Data, Ring, Structure};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[SINGULARITIES];
pub const AT_INFINITY: &[Builtin] = &[ISTAME, GOODBASIS, SPECTRUMINF, SPPAIRSINF, MONODROMYINF];

pub(super) fn hypersurface(call: &Call<'_>, f: &Polynomial) -> Outcome<Hypersurface> {
    let ring = call.ring()?;
    Ok(Hypersurface::new(&call.in_base(f)?, &ring.base().names, &ring.polys.field, call.mode()))
}

/// A polynomial, or its quotient by a monomial.
pub(super) fn function(call: &Call<'_>, f: &Polynomial, denominator: Option<Poly>) -> Outcome<LaurentPolynomial> {
    let numerator = hypersurface(call, f)?;
    let Some(denominator) = denominator else { return Ok(numerator.into()) };
    let denominator = call.in_base(&denominator)?;
    let [(monomial, coefficient)] = denominator.terms() else {
        return Err(Fault::new("the denominator of a Laurent polynomial must be a monomial"));
    };
    let scaled = numerator.ring.scale(&numerator.f, &numerator.field().inv(coefficient));
    Ok(LaurentPolynomial::new(numerator.with(scaled), monomial))
}

/// The polynomials in s and the variables of a hypersurface.
pub(super) fn ring_with_s(hypersurface: &Hypersurface) -> Outcome<Rc<Ring>> {
    let by_degree =
        |size: usize| (BlockKind::Degree { local: false, weighted: false, lexicographic: false }, vec![1; size]);
    let blocks =
        [(BlockKind::Component { descending: false }, Vec::new()), by_degree(1), by_degree(hypersurface.names.len())];
    let polys = PolynomialRing::new(hypersurface.field(), MonomialOrder::new(blocks));
    Ring::new([&[hypersurface.free_name(&["s", "@s"])], &hypersurface.names[..]].concat(), polys, Structure::Plain)
}

const SINGULARITIES: Builtin = Builtin {
    name: "singularities",
    signatures: &["singularities(poly f)"],
    summary: "The singular points of f = 0 over the complex numbers, with one entry for each set of conjugates. It \
              lists a minimal polynomial in the first variable, the coordinates as an ideal of polynomials in its \
              root, the number of points, Arnold's name, the Milnor and Tjurina numbers, and what bernstein and \
              sppairs give.",
    example: "ring R = 0,(x,y),dp;\nlist l = singularities(y2-(x2-2)^3);\nl[1][1], string(l[1][2]), l[1][3], l[1][4];",
    functions: &[&typed(singularities)],
};

fn singularities(call: &Call<'_>, f: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    let hypersurface = hypersurface(call, &f)?;
    let entry = |orbit: &Orbit| {
        let exact = orbit.exact(&hypersurface)?;
        let profile = &orbit.profile;
        Data::list([
            Data::poly(ring.polys.polynomial(&exact.minimal)),
            Data::ideal(exact.coordinates.iter().map(|coordinate| ring.polys.polynomial(coordinate)).collect()),
            Data::int(orbit.count()),
            Data::string(profile.arnold_name.as_deref().unwrap_or_default()),
            Data::int(profile.milnor_number),
            Data::int(profile.tjurina_number),
            with_counts(&ring, &profile.bernstein.roots)?,
            pair_list(&ring, &profile.pairs)?,
        ])
    };
    Data::list(hypersurface.singularities()?.orbits.iter().map(entry).collect::<Outcome<Vec<_>>>()?)
}

const ISTAME: Builtin = Builtin {
    name: "isTame",
    signatures: &["isTame(poly f)", "isTame(poly f, poly m)"],
    summary: "1 if f is tame in Broughton's sense and, as Singular asks too, has a critical point; else 0. With a \
              monomial m, here and below, the Laurent polynomial f/m is meant. It must be convenient and \
              nondegenerate.",
    example: "ring R = 0,(x,y),dp;\nisTame(x2y+x), isTame(x3+y3+xy);",
    functions: &[&typed(is_tame)],
};

fn is_tame(call: &Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<bool> {
    Ok(function(call, &f, m)?.reason_against_tameness()?.is_none())
}

const GOODBASIS: Builtin = Builtin {
    name: "goodBasis",
    signatures: &["goodBasis(poly f)", "goodBasis(poly f, poly m)"],
    summary: "For a tame f, a ring in s and x. It holds a good basis b of the Brieskorn lattice over the polynomials \
              in s, and the matrix A = A0+s*A1 of t on it. A1 is diagonal, and has the spectrum at infinity plus one. \
              For a Laurent polynomial, b has the numerators, and the monomial bdenom is their denominator.",
    example: "ring R = 0,(x,y),dp;\ndef G = goodBasis(x2+y2+x2y2);\nsetring G;\nprint(A);",
    functions: &[&typed(good_basis)],
};

fn good_basis(call: &mut Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<Data> {
    let function = function(call, &f, m)?;
    let (basis, ring) = (function.good_basis()?, ring_with_s(&function.numerator)?);
    let polys = &ring.polys;
    let size = basis.degrees.len();
    let slope = |i: usize, j: usize| if i == j { basis.degrees[i].into() } else { Number::ZERO };
    let mut matrix = Matrix::from_fn(size, size, |i, j| polys.scale(&polys.variable(0), &slope(i, j)));
    for Entry { row, column, value } in basis.a0 {
        matrix[(row, column)] = polys.add(polys.constant(value), &matrix[(row, column)]);
    }
    let elements = Data::ideal(polys.sorted(&basis.elements));
    if function.has_poles() {
        let denominator = polys.monomial(Monomial::one(1).joined(&basis.denominator));
        call.interpreter.define_global("bdenom", Data::poly(denominator), Some(&ring));
    }
    call.interpreter.define_global("b", elements, Some(&ring));
    call.interpreter.define_global("A", Data::matrix(matrix), Some(&ring));
    Ok(Data::Ring(ring))
}

const SPECTRUMINF: Builtin = Builtin {
    name: "spectruminf",
    signatures: &["spectruminf(poly f)", "spectruminf(poly f, poly m)"],
    summary: "The spectrum at infinity of a tame polynomial, in the form and the range that spectrum has.",
    example: "ring R = 0,(x,y),dp;\nspprint(spectruminf(x2+y2+x2y2));\nspprint(spectruminf(x2y+xy2+1,xy));",
    functions: &[&typed(spectrum_at_infinity)],
};

fn spectrum_at_infinity(call: &Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<Data> {
    with_counts(&*call.ring()?, &function(call, &f, m)?.at_infinity()?.pairs.spectrum().numbers)
}

const SPPAIRSINF: Builtin = Builtin {
    name: "sppairsinf",
    signatures: &["sppairsinf(poly f)", "sppairsinf(poly f, poly m)"],
    summary: "The spectral pairs at infinity of a tame polynomial, in the form that sppairs has.",
    example: "ring R = 0,(x,y),dp;\nsppprint(sppairsinf(x2+y2+x2y2));",
    functions: &[&typed(pairs_at_infinity)],
};

fn pairs_at_infinity(call: &Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<Data> {
    pair_list(&*call.ring()?, &function(call, &f, m)?.at_infinity()?.pairs)
}

const MONODROMYINF: Builtin = Builtin {
    name: "monodromyinf",
    signatures: &["monodromyinf(poly f)", "monodromyinf(poly f, poly m)"],
    summary: "The monodromy at infinity of a tame polynomial, in the form that monodromy has, with eigenvalues in \
              [0,1).",
    example: "ring R = 0,(x,y),dp;\nmonodromyinf(x2+y2+x2y2);",
    functions: &[&typed(monodromy_at_infinity)],
};

fn monodromy_at_infinity(call: &Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<Data> {
    monodromy_list(&*call.ring()?, &function(call, &f, m)?.at_infinity()?.monodromy)
}
