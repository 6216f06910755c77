//! Hodge ideals, multiplier ideals, and the numbers that go with them. All have a value for a smooth germ too.

use algebra::arith::{Fraction, from_fraction};
use algebra::error::Result;
use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::ideal::{Ideal, StandardBasis};
use dmodules::bfunction::Scope;
use dmodules::hodge::HodgeIdeals;
use dmodules::multiplier;
use singularity::invariants::{IdealKind, Index, Spectrum, times_whole_power};

use super::derived::singular;
use super::shapes::{fractions, rational, with_counts};
use super::subjects::{Equations, Subject, basis_here, require_plain_ring, subscheme};
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Outcome};

pub const BUILTINS: &[Builtin] = &[
    HODGEIDEAL,
    HIGHERMULTIDEAL,
    MULTIPLIERIDEAL,
    INMULTIPLIERIDEAL,
    JUMPINGNUMBERS,
    TJURINASPECTRUM,
    GENERATINGLEVEL,
    ARNOLDNAME,
];

/// A rational α with 0 < α ≤ 1, and a level. A wrong characteristic is the first thing to be refused.
fn index(call: &Call<'_>, alpha: Number, level: usize) -> Outcome<Index> {
    call.in_base(&Polynomial::zero())?;
    Index::new(rational(alpha)?, level).map_err(|error| call.blame(1, error.into()))
}

/// A standard basis, in the current ring, of an ideal whose only zero is the origin.
/// `find` gives one under a local degree ordering.
fn at_origin(
    ring: &PolynomialRing,
    find: impl FnOnce(&PolynomialRing) -> Result<StandardBasis>,
) -> Outcome<StandardBasis> {
    let basis = find(&ring.reordered(ring.order.or_local_degree()))?;
    Ok(if ring.order.is_local_degree() { basis } else { basis.at_origin(ring)? })
}

fn filtration_ideal(
    call: &mut Call<'_>,
    f: Poly,
    kind: IdealKind,
    index: &Index,
    scope: Option<Scope>,
) -> Outcome<Data> {
    require_plain_ring(call)?;
    let ring = &call.ring()?.polys;
    match Subject::with_spectrum(call, &Equations::One(f.0), scope)? {
        Subject::Smooth => basis_here(call, &[ring.one()]),
        Subject::Isolated(germ) => at_origin(ring, |local| germ.filtration_ideal(local, kind, index)).map(Data::basis),
        Subject::Other(subscheme) => basis_here(call, &HodgeIdeals::new(&subscheme)?.ideal(kind, index)?),
    }
}

const HODGEIDEAL: Builtin = Builtin {
    name: "hodgeideal",
    signatures: &[
        "hodgeideal(poly f, number alpha, int level)",
        "hodgeideal(poly f, number alpha, int level, \"global\")",
    ],
    summary: "The Hodge ideal of this level of alpha times the divisor of a reduced f, for 0 < alpha <= 1, as a \
              standard basis at the origin or in the whole space.",
    example: "ring R = 0,(x,y,z),ds;\nhodgeideal(xyz, 1, 1);",
    functions: &[&typed(hodge_ideal)],
};

fn hodge_ideal(call: &mut Call<'_>, f: Poly, alpha: Number, level: usize, scope: Option<Scope>) -> Outcome<Data> {
    filtration_ideal(call, f, IdealKind::Hodge, &index(call, alpha, level)?, scope)
}

const HIGHERMULTIDEAL: Builtin = Builtin {
    name: "highermultideal",
    signatures: &[
        "highermultideal(poly f, number alpha, int level)",
        "highermultideal(poly f, number alpha, int level, \"global\")",
    ],
    summary: "The higher multiplier ideal, for 0 < alpha <= 1: the step alpha+level of Saito's microlocal \
              V-filtration of the ring, as a standard basis.",
    example: "ring R = 0,(x,y),ds;\nhighermultideal(x2+y3, 9/10, 2);",
    functions: &[&typed(higher_multiplier_ideal)],
};

fn higher_multiplier_ideal(
    call: &mut Call<'_>,
    f: Poly,
    alpha: Number,
    level: usize,
    scope: Option<Scope>,
) -> Outcome<Data> {
    filtration_ideal(call, f, IdealKind::HigherMultiplier, &index(call, alpha, level)?, scope)
}

const MULTIPLIERIDEAL: Builtin = Builtin {
    name: "multiplierideal",
    signatures: &[
        "multiplierideal(poly f, number c)",
        "multiplierideal(ideal I, number c)",
        "multiplierideal(ideal I, number c, \"global\")",
    ],
    summary: "The multiplier ideal of any polynomial or ideal with the exponent c >= 0, as a standard basis at the \
              origin or in the whole space. At a jumping number it is the smaller ideal.",
    example: "ring R = 0,(x,y),ds;\nmultiplierideal(x3+y7, 2/3);",
    functions: &[&typed(multiplier_ideal)],
};

fn multiplier_ideal(
    call: &mut Call<'_>,
    equations: Equations,
    exponent: Number,
    scope: Option<Scope>,
) -> Outcome<Data> {
    require_plain_ring(call)?;
    let (ring, exponent) = (&call.ring()?.polys, rational(exponent)?);
    let (f, below_one) = match (Subject::with_spectrum(call, &equations, scope)?, &equations) {
        (Subject::Other(subscheme), _) => return basis_here(call, &multiplier::ideal(&subscheme, &exponent)?),
        (Subject::Isolated(germ), Equations::One(f)) => {
            (f, at_origin(ring, |local| germ.multiplier_ideal_below_one(local, &exponent.fract()))?)
        }
        (_, Equations::One(f)) => (f, Ideal::new(ring, &[ring.one()], call.mode()).basis()?),
        (_, Equations::Ideal(_)) => unreachable!("an ideal is never taken for a germ"),
    };
    Ok(Data::basis(times_whole_power(f, &exponent, &below_one)?))
}

const INMULTIPLIERIDEAL: Builtin = Builtin {
    name: "inmultiplierideal",
    signatures: &[
        "inmultiplierideal(poly g, ideal I, number c)",
        "inmultiplierideal(poly g, ideal I, number c, \"global\")",
    ],
    summary: "1 if g lies in the multiplier ideal of a polynomial or ideal with the exponent c, and else 0.",
    example: "ring R = 0,(x,y),ds;\ninmultiplierideal(y, x2+y3, 9/10), inmultiplierideal(1, x2+y3, 9/10);",
    functions: &[&typed(is_in_multiplier_ideal)],
};

fn is_in_multiplier_ideal(
    call: &mut Call<'_>,
    g: Poly,
    equations: Equations,
    exponent: Number,
    scope: Option<Scope>,
) -> Outcome<bool> {
    let subscheme = subscheme(call, &equations, scope)?;
    let basis = subscheme.basis_of(&multiplier::ideal(&subscheme, &rational(exponent)?)?)?;
    Ok(basis.contains(&basis.ideal().ring.sorted(&[call.in_base(&g)?]))?)
}

const JUMPINGNUMBERS: Builtin = Builtin {
    name: "jumpingnumbers",
    signatures: &[
        "jumpingnumbers(poly f)",
        "jumpingnumbers(ideal I, number bound)",
        "jumpingnumbers(ideal I, number bound, \"global\")",
    ],
    summary: "The jumping numbers of a polynomial or ideal up to a bound, or up to 1, and their multiplicities. A \
              multiplicity is the length by which the multiplier ideal falls, or -1 if that is infinite. For an \
              isolated singularity of f, an integer has Budur's inner multiplicity instead, which may be 0.",
    example: "ring R = 0,(x,y),ds;\njumpingnumbers(ideal(x2,y3), 3/2);",
    functions: &[&typed(jumping_numbers)],
};

fn jumping_numbers(
    call: &mut Call<'_>,
    equations: Equations,
    bound: Option<Number>,
    scope: Option<Scope>,
) -> Outcome<Data> {
    let (ring, bound) = (call.ring()?, rational(bound.unwrap_or(Number::ONE))?);
    let spectrum = match Subject::with_spectrum(call, &equations, scope)? {
        Subject::Smooth => Spectrum { numbers: Vec::new() },
        Subject::Isolated(germ) => germ.spectrum()?,
        Subject::Other(subscheme) => {
            let jumps = multiplier::jumps(&subscheme, &bound)?;
            return numbers_with(
                &ring,
                jumps.iter().map(|jump| (jump.number, jump.multiplicity.map_or(-1, |count| count as i64))),
            );
        }
    };
    multiplier::check_exponent(&bound)?;
    let first = spectrum.jumping_numbers(ring.base().names.len());
    let all = (0..).flat_map(|step: i64| first.iter().map(move |&(number, count)| (number + step, count as i64)));
    numbers_with(&ring, all.take_while(|(number, _)| from_fraction(*number) <= bound))
}

/// Without any number, the list has the zero ideal and the multiplicity 0.
fn numbers_with(ring: &Ring, rows: impl Iterator<Item = (Fraction, i64)>) -> Outcome<Data> {
    let (numbers, mut counts): (Vec<Fraction>, Vec<i64>) = rows.unzip();
    counts.resize(counts.len().max(1), 0);
    Data::list([fractions(ring, numbers)?, Data::intvec(counts)])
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
    let alpha = index(call, alpha.unwrap_or(Number::ONE), 0)?.alpha;
    Ok(singular(call, &f)?.map_or(Ok(0), |germ| germ.generating_level(&alpha))?)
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
