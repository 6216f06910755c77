//! The log canonical threshold, the minimal exponent, and what they say about the singularities.

use algebra::arith::Fraction;
use dmodules::bfunction::Scope;
use dmodules::multiplier;
use dmodules::subscheme::Mildness;

use super::subjects::{Equations, Subject};
use crate::lang::builtin::{Call, typed};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[LCT, GLOBALLCT, MINEXP, DUBOISLEVEL, RATIONALLEVEL, ISDUBOIS, ISRATIONALSING];

/// What stands for the infinite levels of a smooth germ: Singular's largest int.
const EVERY_LEVEL: i64 = i32::MAX as i64;

const LCT: Builtin = Builtin {
    name: "lct",
    signatures: &["lct(poly f)", "lct(ideal I)", "lct(ideal I, \"global\")"],
    summary: "The log canonical threshold of any polynomial or ideal at the origin, or the least one at any point.",
    example: "ring R = 0,(x,y),ds;\nlct(x2+y3), lct(ideal(x2,y3)), lct(x2y3);",
    functions: &[&typed(threshold)],
};

fn threshold(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<Fraction> {
    Ok(match Subject::with_spectrum(call, &equations, scope)? {
        Subject::Smooth => 1.into(),
        Subject::Isolated(germ) => germ.spectrum()?.log_canonical_threshold(),
        Subject::Other(subscheme) => multiplier::threshold(&subscheme)?,
    })
}

const GLOBALLCT: Builtin = Builtin {
    name: "globallct",
    signatures: &["globallct(poly f)", "globallct(ideal I)"],
    summary: "The least log canonical threshold at any point.",
    example: "ring R = 0,(x,y),dp;\ngloballct(y2-(x2-2)^3);",
    functions: &[&typed(global_threshold)],
};

fn global_threshold(call: &mut Call<'_>, equations: Equations) -> Outcome<Fraction> {
    threshold(call, equations, Some(Scope::Global))
}

fn mildness(call: &mut Call<'_>, equations: &Equations, scope: Option<Scope>) -> Outcome<Mildness> {
    Ok(match Subject::with_spectrum(call, equations, scope)? {
        Subject::Smooth => Mildness { exponent: None, codimension: 1 },
        Subject::Isolated(germ) => Mildness { exponent: Some(germ.spectrum()?.minimal_exponent()), codimension: 1 },
        Subject::Other(subscheme) => subscheme.minimal_exponent()?,
    })
}

const MINEXP: Builtin = Builtin {
    name: "minexp",
    signatures: &["minexp(poly f)", "minexp(ideal I)", "minexp(ideal I, \"global\")"],
    summary: "The minimal exponent of a hypersurface, or of a complete intersection of codimension r: minus the \
              largest root of b(s)/(s+r). For an isolated singularity of f, it is the least spectral number plus one.",
    example: "ring R = 0,(x,y,z),ds;\nminexp(x2+y3+z5), minexp(ideal(xy,x2+y2+z2));",
    functions: &[&typed(minimal_exponent)],
};

fn minimal_exponent(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<Fraction> {
    let smooth = if scope == Some(Scope::Global) { "every point is" } else { "the origin is" };
    let infinite = || Fault::new(format!("{smooth} a smooth point of f, so the minimal exponent is infinite"));
    mildness(call, &equations, scope)?.exponent.ok_or_else(infinite)
}

const DUBOISLEVEL: Builtin = Builtin {
    name: "duboislevel",
    signatures: &["duboislevel(poly f)", "duboislevel(ideal I)", "duboislevel(ideal I, \"global\")"],
    summary: "The largest k for which a hypersurface or a complete intersection is k-Du Bois, or -1. A smooth one is \
              so for every k, and gets 2147483647.",
    example: "ring R = 0,(x,y,z,w),ds;\nduboislevel(xy-zw);",
    functions: &[&typed(du_bois_level)],
};

fn du_bois_level(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<i64> {
    Ok(mildness(call, &equations, scope)?.du_bois_level().unwrap_or(EVERY_LEVEL))
}

const RATIONALLEVEL: Builtin = Builtin {
    name: "rationallevel",
    signatures: &["rationallevel(poly f)", "rationallevel(ideal I)", "rationallevel(ideal I, \"global\")"],
    summary: "The largest k for which a hypersurface or a complete intersection is k-rational, or -1. A smooth one is \
              so for every k, and gets 2147483647.",
    example: "ring R = 0,(x,y,z,w),ds;\nrationallevel(xy-zw);",
    functions: &[&typed(rational_level)],
};

fn rational_level(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<i64> {
    Ok(mildness(call, &equations, scope)?.rational_level().unwrap_or(EVERY_LEVEL))
}

const ISDUBOIS: Builtin = Builtin {
    name: "isdubois",
    signatures: &["isdubois(poly f)", "isdubois(ideal I)", "isdubois(ideal I, \"global\")"],
    summary: "1 if a hypersurface or a complete intersection has Du Bois singularities, and else 0.",
    example: "ring R = 0,(x,y,z),ds;\nisdubois(x2-y2z), isdubois(x2-y3);",
    functions: &[&typed(is_du_bois)],
};

fn is_du_bois(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<bool> {
    Ok(du_bois_level(call, equations, scope)? >= 0)
}

const ISRATIONALSING: Builtin = Builtin {
    name: "isrationalsing",
    signatures: &["isrationalsing(poly f)", "isrationalsing(ideal I)", "isrationalsing(ideal I, \"global\")"],
    summary: "1 if a hypersurface or a complete intersection has rational singularities, and else 0.",
    example: "ring R = 0,(x,y,z),ds;\nisrationalsing(x2-yz), isrationalsing(x2-y2z);",
    functions: &[&typed(is_rational)],
};

fn is_rational(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<bool> {
    Ok(rational_level(call, equations, scope)? >= 0)
}
