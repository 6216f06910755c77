//! Hodge ideals, multiplier ideals, and the numbers that go with them. All have a value for a smooth germ too.

use algebra::error::Result;
use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::ideal::{Ideal, StandardBasis};
use singularity::invariants::{Germ, IdealKind, Index, Spectrum, times_whole_power};

use super::derived::singular;
use super::shapes::{rational, with_counts};
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::Data;
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[
    HODGEIDEAL,
    HIGHERMULTIDEAL,
    MULTIPLIERIDEAL,
    JUMPINGNUMBERS,
    TJURINASPECTRUM,
    GENERATINGLEVEL,
    DUBOISLEVEL,
    RATIONALLEVEL,
    ARNOLDNAME,
];

/// What stands for the infinite levels of a smooth germ: Singular's largest int.
const EVERY_LEVEL: i64 = i32::MAX as i64;

/// A rational α with 0 < α ≤ 1, and a level. A wrong characteristic is the first thing to be refused.
fn index(call: &Call<'_>, f: &Poly, alpha: Number, level: usize) -> Outcome<Index> {
    call.in_base(f)?;
    Index::new(rational(alpha)?, level).map_err(|error| call.blame(1, error.into()))
}

/// A standard basis, in the current ring, of an ideal whose only zero is the origin.
/// `find` gives one under a local degree ordering.
fn ideal_of_germ(
    call: &mut Call<'_>,
    f: &Polynomial,
    find: impl FnOnce(&Germ, &PolynomialRing) -> Result<StandardBasis>,
) -> Outcome<StandardBasis> {
    let current = call.ring()?;
    if current.family().is_some() {
        return Err(Fault::new("this ideal is one of the ring of f, and not of the ring of a family"));
    }
    let ring = &current.polys;
    let Some(germ) = singular(call, f)? else { return Ok(Ideal::new(ring, &[ring.one()], call.mode()).basis()?) };
    let basis = find(&germ, &ring.reordered(ring.order.or_local_degree()))?;
    Ok(if ring.order.is_local_degree() { basis } else { basis.at_origin(ring)? })
}

const HODGEIDEAL: Builtin = Builtin {
    name: "hodgeideal",
    signatures: &["hodgeideal(poly f, number alpha, int level)"],
    summary: "The Hodge ideal of this level of alpha times the divisor of f, for 0 < alpha <= 1, as a reduced standard \
              basis at the origin.",
    example: "ring R = 0,(x,y),ds;\nhodgeideal(x2+y3, 9/10, 2);",
    functions: &[&typed(hodge_ideal)],
};

fn hodge_ideal(call: &mut Call<'_>, f: Poly, alpha: Number, level: usize) -> Outcome<Data> {
    let index = index(call, &f, alpha, level)?;
    ideal_of_germ(call, &f, |germ, ring| germ.filtration_ideal(ring, IdealKind::Hodge, &index)).map(Data::basis)
}

const HIGHERMULTIDEAL: Builtin = Builtin {
    name: "highermultideal",
    signatures: &["highermultideal(poly f, number alpha, int level)"],
    summary: "The higher multiplier ideal, for 0 < alpha <= 1: the step alpha+level of Saito's microlocal \
              V-filtration of the local ring, as a reduced standard basis.",
    example: "ring R = 0,(x,y),ds;\nhighermultideal(x2+y3, 9/10, 2);",
    functions: &[&typed(higher_multiplier_ideal)],
};

fn higher_multiplier_ideal(call: &mut Call<'_>, f: Poly, alpha: Number, level: usize) -> Outcome<Data> {
    let index = index(call, &f, alpha, level)?;
    let basis = ideal_of_germ(call, &f, |germ, ring| germ.filtration_ideal(ring, IdealKind::HigherMultiplier, &index))?;
    Ok(Data::basis(basis))
}

const MULTIPLIERIDEAL: Builtin = Builtin {
    name: "multiplierideal",
    signatures: &["multiplierideal(poly f, number c)"],
    summary: "The multiplier ideal of f^c at the origin, for c >= 0, as a standard basis. At a jumping number it is \
              the smaller ideal.",
    example: "ring R = 0,(x,y),ds;\nmultiplierideal(x3+y7, 2/3);",
    functions: &[&typed(multiplier_ideal)],
};

fn multiplier_ideal(call: &mut Call<'_>, f: Poly, exponent: Number) -> Outcome<Data> {
    let exponent = rational(exponent)?;
    let basis = ideal_of_germ(call, &f, |germ, ring| germ.multiplier_ideal_below_one(ring, &exponent.fract()))?;
    Ok(Data::basis(times_whole_power(&f, &exponent, &basis)?))
}

const JUMPINGNUMBERS: Builtin = Builtin {
    name: "jumpingnumbers",
    signatures: &["jumpingnumbers(poly f)"],
    summary: "The jumping numbers in (0,1] at the origin, and their multiplicities. The number 1 is always there, with \
              Budur's inner multiplicity, which may be 0.",
    example: "ring R = 0,(x,y),ds;\njumpingnumbers(x3+y7);",
    functions: &[&typed(jumping_numbers)],
};

fn jumping_numbers(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    with_counts(&ring, &spectrum(call, &f)?.jumping_numbers(ring.base().names.len()))
}

/// That of a smooth germ is empty.
fn spectrum(call: &mut Call<'_>, f: &Polynomial) -> Outcome<Spectrum> {
    Ok(singular(call, f)?.map_or(Ok(Spectrum { numbers: Vec::new() }), |germ| germ.spectrum())?)
}

const TJURINASPECTRUM: Builtin = Builtin {
    name: "tjurinaspectrum",
    signatures: &["tjurinaspectrum(poly f)"],
    summary: "The spectrum of the V-filtration on the Tjurina algebra, in the form that spectrum gives.",
    example: "ring R = 0,(x,y),ds;\nspprint(tjurinaspectrum(x5+x2y2+y5));",
    functions: &[&typed(tjurina_spectrum)],
};

fn tjurina_spectrum(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    match singular(call, &f)? {
        Some(germ) => with_counts(&*call.ring()?, &germ.tjurina_spectrum()?.numbers),
        None => Data::list([Data::ideal(Vec::new()), Data::intvec([0])]),
    }
}

const GENERATINGLEVEL: Builtin = Builtin {
    name: "generatinglevel",
    signatures: &["generatinglevel(poly f)", "generatinglevel(poly f, number alpha)"],
    summary: "The least level from which on differential operators generate the Hodge filtration for alpha, or for 1. \
              It is the exact level, and not a bound.",
    example: "ring R = 0,(x,y,z),ds;\ngeneratinglevel(x3+y3+z3), generatinglevel(x4+y4+z4+xyz);",
    functions: &[&typed(generating_level)],
};

fn generating_level(call: &mut Call<'_>, f: Poly, alpha: Option<Number>) -> Outcome<usize> {
    let alpha = index(call, &f, alpha.unwrap_or(Number::ONE), 0)?.alpha;
    Ok(singular(call, &f)?.map_or(Ok(0), |germ| germ.generating_level(&alpha))?)
}

const DUBOISLEVEL: Builtin = Builtin {
    name: "duboislevel",
    signatures: &["duboislevel(poly f)"],
    summary: "The largest k for which the germ is k-Du Bois, or -1. A smooth germ is so for every k, and gets \
              2147483647.",
    example: "ring R = 0,(x,y,z,w),ds;\nduboislevel(xy-zw);",
    functions: &[&typed(du_bois_level)],
};

fn du_bois_level(call: &mut Call<'_>, f: Poly) -> Outcome<i64> {
    singular(call, &f)?.map_or(Ok(EVERY_LEVEL), |germ| Ok(germ.spectrum()?.du_bois_level()))
}

const RATIONALLEVEL: Builtin = Builtin {
    name: "rationallevel",
    signatures: &["rationallevel(poly f)"],
    summary: "The largest k for which the germ is k-rational, or -1. A smooth germ is so for every k, and gets \
              2147483647.",
    example: "ring R = 0,(x,y,z,w),ds;\nrationallevel(xy-zw);",
    functions: &[&typed(rational_level)],
};

fn rational_level(call: &mut Call<'_>, f: Poly) -> Outcome<i64> {
    singular(call, &f)?.map_or(Ok(EVERY_LEVEL), |germ| Ok(germ.spectrum()?.rational_level()))
}

const ARNOLDNAME: Builtin = Builtin {
    name: "arnoldname",
    signatures: &["arnoldname(poly f)"],
    summary: "The name in Arnold's lists of the simple, unimodal and bimodal singularities, or the empty string. A \
              smooth germ is A0.",
    example: "ring R = 0,(x,y),ds;\narnoldname(x5+x2y2+y5), arnoldname((x2+y3)^2+xy5);",
    functions: &[&typed(arnold_name)],
};

fn arnold_name(call: &mut Call<'_>, f: Poly) -> Outcome<String> {
    singular(call, &f)?.map_or(Ok("A0".to_owned()), |germ| Ok(germ.arnold_name()?.unwrap_or_default()))
}
