//! Annihilators of powers of polynomials. Most of these functions return a Weyl algebra that holds the results.

use std::rc::Rc;

use algebra::arith::from_fraction;
use algebra::field::{Number, Polynomial};
use algebra::ideal::Ideal;
use dmodules::annihilators::{self, Algebra, Powers, least_root_congruent_to};
use dmodules::bfunction::{self, Scope};
use dmodules::holonomic::LeftIdeal;
use dmodules::several;
use singularity::global::Hypersurface;

use super::bfunctions::{descending, multiplicity_of_minus};
use super::ideals::ideal_of;
use super::operator_rings::{Home, Known, commutative, function_of};
use super::subjects::{Equations, subscheme};
use crate::lang::builtin::{Call, Poly, Polys, Rest, alias, one_sided, typed};
use crate::lang::value::{Data, Ring, Structure};
use crate::lang::{Builtin, Fault, Outcome};

macro_rules! variant {
    ($name:literal, $builtin:ident $known:literal) => {
        alias!($name, $builtin $known, "(poly f, ignored, …)", "ring R = 0,(x,y),dp;\ndef A = " "(xy);\nsetring A;\nLD;")
    };
}

macro_rules! second_step {
    ($name:literal) => {
        alias!($name, ANNFS0 "annfs0", "(ideal I, poly f, ignored, …)",
            "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\ndef B = " "(LD, x*y);\nsetring B;\nLD;")
    };
}

pub const BUILTINS: &[Builtin] = &[
    SANNFS,
    variant!("SannfsBM", SANNFS "Sannfs"),
    variant!("SannfsLOT", SANNFS "Sannfs"),
    variant!("SannfsOT", SANNFS "Sannfs"),
    SANNFSLOG,
    SANNFSBFCT,
    ANNFS,
    variant!("annfsBM", ANNFS "annfs"),
    variant!("annfsLOT", ANNFS "annfs"),
    variant!("annfsOT", ANNFS "annfs"),
    ANNFS0,
    second_step!("annfs2"),
    second_step!("annfsRB"),
    ANNFSPECIAL,
    ANNFSPECIALOLD,
    CHECKROOT1,
    CHECKROOT2,
    OPERATORBM,
    OPERATORMODULO,
    ANNPOLY,
    ANNRAT,
    ANNFSBMI,
    SANNFSVAR,
];

const SANNFS: Builtin = Builtin {
    name: "Sannfs",
    signatures: &["Sannfs(poly f)", "Sannfs(poly f, ignored, …)"],
    summary: "The Weyl algebra in the variables, their derivatives such as Dx, and s. It holds generators LD of the \
              annihilator of f^s.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(x2-y3);\nsetring A;\nLD;",
    functions: &[&typed(annihilator)],
};

fn annihilator(call: &mut Call<'_>, f: Poly, _: Rest<Data>) -> Outcome<Data> {
    let hypersurface = commutative(call, &f)?;
    let home = Home::with_s(&hypersurface, true)?;
    let generators = home.ideal(&annihilators::of_power(&hypersurface)?);
    home.holding(call, [("LD", generators)])
}

const SANNFSLOG: Builtin = Builtin {
    name: "Sannfslog",
    signatures: &["Sannfslog(poly f)", "Sannfslog(poly f, int ignored)"],
    summary: "The ring of Sannfs, with generators LD1 of the operators of order one that annihilate f^s.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfslog(x2-y3);\nsetring A;\nLD1;",
    functions: &[&typed(logarithmic_annihilator)],
};

fn logarithmic_annihilator(call: &mut Call<'_>, f: Poly, _: Option<i64>) -> Outcome<Data> {
    let hypersurface = commutative(call, &f)?;
    let home = Home::with_s(&hypersurface, true)?;
    let generators = home.ideal(&annihilators::logarithmic(&hypersurface)?);
    home.holding(call, [("LD1", generators)])
}

const SANNFSBFCT: Builtin = Builtin {
    name: "SannfsBFCT",
    signatures: &["SannfsBFCT(poly f)", "SannfsBFCT(poly f, int ignored, …)"],
    summary: "The ring of Sannfs, with a standard basis LD of the annihilator of f^s together with f.",
    example: "ring R = 0,(x,y),dp;\ndef A = SannfsBFCT(xy);\nsetring A;\nLD;",
    functions: &[&typed(annihilator_with_f)],
};

fn annihilator_with_f(call: &mut Call<'_>, f: Poly, _: Rest<i64>) -> Outcome<Data> {
    let hypersurface = commutative(call, &f)?;
    let home = Home::with_s(&hypersurface, false)?;
    let basis = home.basis(call, &[annihilators::of_power(&hypersurface)?, vec![hypersurface.f]].concat())?;
    home.holding(call, [("LD", basis)])
}

const ANNFS: Builtin = Builtin {
    name: "annfs",
    signatures: &["annfs(poly f)", "annfs(poly f, ignored, …)"],
    summary: "The Weyl algebra without s. It holds the roots BS of the b-function, and a standard basis LD of the \
              annihilator of f^k for its least integer root k. That power generates the functions with poles along f.",
    example: "ring R = 0,(x,y),dp;\ndef A = annfs(x2-y3);\nsetring A;\nLD;",
    functions: &[&typed(localisation)],
};

/// The annihilator of the power at the least integer root.
fn at_least_integer_root(powers: &Powers<'_>) -> Outcome<Vec<Polynomial>> {
    let root =
        least_root_congruent_to(powers.bernstein, &0.into()).ok_or_else(|| Fault::new("no root is an integer"))?;
    Ok(powers.of_multiple(&powers.algebra.ring.one(), &from_fraction(root).into())?)
}

fn holding_localisation(call: &mut Call<'_>, hypersurface: &Hypersurface, powers: &Powers<'_>) -> Outcome<Data> {
    let home = Home::plain(hypersurface)?;
    let objects =
        [("LD", home.basis(call, &at_least_integer_root(powers)?)?), ("BS", descending(&home.ring, powers.bernstein)?)];
    home.holding(call, objects)
}

fn localisation(call: &mut Call<'_>, f: Poly, _: Rest<Data>) -> Outcome<Data> {
    let known = Known::from_polynomial(call, &f)?;
    holding_localisation(call, &known.hypersurface, &known.powers())
}

const ANNFS0: Builtin = Builtin {
    name: "annfs0",
    signatures: &["annfs0(ideal I, poly f)", "annfs0(ideal I, poly f, ignored, …)"],
    summary: "What annfs gives, from the annihilator I of f^s in the ring of Sannfs.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\ndef B = annfs0(LD, x*y);\nsetring B;\nLD;",
    functions: &[&one_sided(localisation_from_ideal)],
};

fn localisation_from_ideal(call: &mut Call<'_>, ideal: Polys, f: Poly, _: Rest<i64>) -> Outcome<Data> {
    let known = Known::from_ideal(call, &ideal, &f)?;
    holding_localisation(call, &known.hypersurface, &known.powers())
}

const ANNFSPECIAL: Builtin = Builtin {
    name: "annfspecial",
    signatures: &["annfspecial(poly f, number n)", "annfspecial(ideal I, poly f, int ignored, number n)"],
    summary: "The Weyl algebra with s(1). It holds the annihilator annfalpha of f^n for any number n, the annihilator \
              LD of f^s(1), and the factors BS of the b-function. With four arguments it is annfspecialOld.",
    example: "ring R = 0,(x,y),dp;\ndef A = annfspecial(xy, 1);\nsetring A;\nannfalpha;",
    functions: &[&typed(special_power_in_new_ring), &one_sided(special_power)],
};

fn special_power_in_new_ring(call: &mut Call<'_>, f: Poly, exponent: Number) -> Outcome<Data> {
    let known = Known::from_polynomial(call, &f)?;
    let home = Home::new(&known.hypersurface.names, &["s(1)".to_owned()], known.algebra.clone(), None)?;
    let objects = [
        ("annfalpha", home.basis(call, &known.powers().of_multiple(&known.algebra.ring.one(), &exponent)?)?),
        ("LD", home.basis(call, &known.annihilator)?),
        ("BS", factor_list(&known.algebra, &known.algebra.expanded(&known.bernstein)?)?),
    ];
    home.holding(call, objects)
}

/// The factors of a polynomial in the variables s, and their multiplicities.
fn factor_list(algebra: &Algebra, polynomial: &Polynomial) -> Outcome<Data> {
    let factors = algebra.ring.commutative().factors(polynomial);
    let counts = Data::intvec(factors.iter().map(|factor| factor.multiplicity));
    Data::list([Data::ideal(factors.into_iter().map(|factor| factor.poly).collect()), counts])
}

const ANNFSPECIALOLD: Builtin = Builtin {
    name: "annfspecialOld",
    signatures: &["annfspecialOld(ideal I, poly f, int ignored, number n)"],
    summary: "The annihilator of f^n for any number n, from the annihilator I of f^s in the ring of Sannfs. The third \
              argument is the least integer root, which is found anew.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\nannfspecialOld(LD, x*y, -1, 1);",
    functions: &[&one_sided(special_power)],
};

fn special_power(call: &Call<'_>, ideal: Polys, f: Poly, _: i64, exponent: Number) -> Outcome<Data> {
    let (ring, known) = (call.ring()?, Known::from_ideal(call, &ideal, &f)?);
    let generators = ring.polys.sorted(&known.powers().of_multiple(&known.algebra.ring.one(), &exponent)?);
    Ok(Data::basis(Ideal::new(&ring.polys, &generators, call.mode()).reduced_basis()?))
}

const CHECKROOT1: Builtin = Builtin {
    name: "checkRoot1",
    signatures: &[
        "checkRoot1(ideal I, poly f, number alpha)",
        "checkRoot1(ideal I, poly f, number alpha, int ignored)",
    ],
    summary: "1 if -alpha is a root of the b-function, and else 0, from the annihilator I in the ring of Sannfs.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\ncheckRoot1(LD, x*y, 1);",
    functions: &[&one_sided(is_root)],
};

fn is_root(call: &Call<'_>, ideal: Polys, f: Poly, alpha: Number, engine: Option<i64>) -> Outcome<bool> {
    Ok(root_multiplicity(call, ideal, f, alpha, engine)? > 0)
}

const CHECKROOT2: Builtin = Builtin {
    name: "checkRoot2",
    signatures: &[
        "checkRoot2(ideal I, poly f, number alpha)",
        "checkRoot2(ideal I, poly f, number alpha, int ignored)",
    ],
    summary: "The multiplicity of -alpha in the b-function, from the annihilator I in the ring of Sannfs.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\ncheckRoot2(LD, x*y, 1);",
    functions: &[&one_sided(root_multiplicity)],
};

fn root_multiplicity(call: &Call<'_>, ideal: Polys, f: Poly, alpha: Number, _: Option<i64>) -> Outcome<usize> {
    multiplicity_of_minus(&Known::from_ideal(call, &ideal, &f)?.bernstein, alpha)
}

const OPERATORBM: Builtin = Builtin {
    name: "operatorBM",
    signatures: &["operatorBM(poly f)", "operatorBM(poly f, int ignored)"],
    summary: "The Weyl algebra with s. It holds f as F, the annihilator LD of f^s, the b-function bs with its roots \
              BS, the annihilator LD0 that annfs gives, and an operator PS with PS*f^(s+1) = bs*f^s.",
    example: "ring R = 0,(x,y),dp;\ndef A = operatorBM(x2-y3);\nsetring A;\nPS;",
    functions: &[&typed(functional_equation)],
};

fn functional_equation(call: &mut Call<'_>, f: Poly, _: Option<i64>) -> Outcome<Data> {
    let known = Known::from_polynomial(call, &f)?;
    let home = Home::with_s(&known.hypersurface, false)?;
    let polynomial = known.algebra.expanded(&known.bernstein)?;
    let objects = [
        ("LD0", home.basis(call, &at_least_integer_root(&known.powers())?)?),
        ("LD", home.basis(call, &known.annihilator)?),
        ("BS", descending(&home.ring, &known.bernstein)?),
        ("PS", Data::poly(bfunction::operator(&known.hypersurface, &polynomial)?)),
        ("bs", Data::poly(polynomial)),
        ("F", Data::poly(known.f)),
    ];
    home.holding(call, objects)
}

const OPERATORMODULO: Builtin = Builtin {
    name: "operatorModulo",
    signatures: &["operatorModulo(poly f, ideal ignored, poly b)"],
    summary: "In the ring of Sannfs, an operator P with P*f^(s+1) = b*f^s, for a multiple b of the b-function.",
    example: "ring R = 0,(x,y),dp;\ndef A = Sannfs(xy);\nsetring A;\noperatorModulo(x*y, LD, (s+1)^2);",
    functions: &[&one_sided(operator_for)],
};

fn operator_for(call: &Call<'_>, f: Poly, ideal: Polys, b: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    let algebra = LeftIdeal::new(ideal_of(call, &ring, &ideal), 1)?.algebra;
    Ok(Data::poly(ring.polys.sum([bfunction::operator(&function_of(call, &algebra, &f)?, &algebra.admit(&b))?])))
}

const ANNPOLY: Builtin = Builtin {
    name: "annPoly",
    signatures: &["annPoly(poly f)"],
    summary: "The Weyl algebra, with a standard basis LD of the annihilator of f.",
    example: "ring R = 0,(x,y),dp;\ndef A = annPoly(xy);\nsetring A;\nLD;",
    functions: &[&typed(of_polynomial)],
};

fn of_polynomial(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let one = Poly(Rc::new(call.ring()?.polys.one()));
    of_quotient(call, f, one)
}

const ANNRAT: Builtin = Builtin {
    name: "annRat",
    signatures: &["annRat(poly g, poly f)"],
    summary: "The Weyl algebra, with a standard basis LD of the annihilator of g/f.",
    example: "ring R = 0,(x,y),dp;\ndef A = annRat(x, x2-y3);\nsetring A;\nLD;",
    functions: &[&typed(of_quotient)],
};

fn of_quotient(call: &mut Call<'_>, g: Poly, f: Poly) -> Outcome<Data> {
    let denominator = commutative(call, &f)?;
    let home = Home::plain(&denominator)?;
    let basis = home.basis(call, &annihilators::of_quotient(&call.in_base(&g)?, &denominator)?)?;
    home.holding(call, [("LD", basis)])
}

const ANNFSBMI: Builtin = Builtin {
    name: "annfsBMI",
    signatures: &["annfsBMI(ideal F)", "annfsBMI(ideal F, int ignored, …)"],
    summary: "The Weyl algebra with a variable s(j) for each F[j]. It holds the annihilator LD of the product of the \
              F[j]^s(j), and its Bernstein-Sato ideal BS. A principal BS is a list of factors and multiplicities.",
    example: "ring R = 0,(x,y),dp;\ndef A = annfsBMI(ideal(x,y,x+y));\nsetring A;\nBS[1];",
    functions: &[&typed(bernstein_sato_ideal)],
};

fn bernstein_sato_ideal(call: &mut Call<'_>, polys: Polys, _: Rest<i64>) -> Outcome<Data> {
    let space = commutative(call, &Polynomial::zero())?;
    let polys = polys.polys.iter().map(|poly| call.in_base(poly)).collect::<Outcome<Vec<_>>>()?;
    let further = Vec::from_iter((1..=polys.len()).map(|index| format!("s({index})")));
    let home = Home::new(&space.names, &further, Algebra::new(space.field(), space.names.len(), polys.len()), None)?;
    let product = annihilators::of_product(&home.algebra, &polys, call.mode())?;
    let ideal = match &product.bernstein_sato_ideal[..] {
        [generator] if !generator.is_constant() => factor_list(&home.algebra, generator)?,
        generators => home.ideal(generators),
    };
    let objects = [("LD", home.basis(call, &product.annihilator)?), ("BS", ideal)];
    home.holding(call, objects)
}

const SANNFSVAR: Builtin = Builtin {
    name: "SannfsVar",
    signatures: &["SannfsVar(ideal F)", "SannfsVar(ideal F, int ignored, …)"],
    summary: "The algebra of Budur, Mustata and Saito, in the s(i)(j), the variables and their derivatives. It holds a \
              standard basis LD of the annihilator of the product of the F[j]^s(j)(j).",
    example: "ring R = 0,(x,y),dp;\ndef A = SannfsVar(ideal(x2,y3));\nsetring A;\nLD;",
    functions: &[&typed(of_variety)],
};

fn of_variety(call: &mut Call<'_>, equations: Equations, _: Rest<i64>) -> Outcome<Data> {
    commutative(call, &Polynomial::zero())?;
    let mut subscheme = subscheme(call, &equations, Some(Scope::Global))?;
    // A generator that is zero keeps its variables s.
    if let Equations::Ideal(generators) = &equations {
        subscheme.generators =
            subscheme.ring.sorted(&generators.iter().map(|f| call.in_base(f)).collect::<Outcome<Vec<_>>>()?);
    }
    let count = subscheme.generators.len();
    Ring::check_count(count * count + 2 * subscheme.names.len())?;
    let names = (1..=count).flat_map(|i| (1..=count).map(move |j| format!("s({i})({j})")));
    let names = Vec::from_iter(names.chain(Ring::with_derivatives(&subscheme.names, 0)));
    Ring::check_names(&names)?;
    let basis = several::annihilator(&subscheme)?;
    let ring = Ring::new(names, basis.ideal().ring.clone(), Structure::Plain)?;
    call.interpreter.define_global("LD", Data::basis(basis), Some(&ring));
    Ok(Data::Ring(ring))
}
