//! Formal families of differential operators.

use std::ops::Deref;
use std::rc::Rc;

use algebra::field::Polynomial;
use algebra::poly::{Monomial, MonomialOrder};
use singularity::family::{Family, Parts};

use super::lattice::brieskorn_ring;
use super::shapes::from_columns;
use crate::lang::builtin::{Call, FromData, Poly, Polys, Text, typed};
use crate::lang::value::{Algebra, Data, Ring, Type};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] =
    &[FAMILY, BRIESKORN, UNFOLDING, COFACTORS, PARTIALSTD, PRESENTATION, COKERDIM, ISFREE, TJET, CONNECTION];

/// A family, or some operators of one.
pub(super) struct AnyFamily {
    home: Rc<Ring>,
    chosen: Option<Rc<Vec<Polynomial>>>,
}

impl FromData for AnyFamily {
    fn from_data(data: &Data, _: Algebra<'_>) -> Outcome<Self> {
        match data {
            Data::Ring(home) if home.family().is_some() => Ok(Self { home: home.clone(), chosen: None }),
            Data::Operators(home, operators) => Ok(Self { home: home.clone(), chosen: Some(operators.clone()) }),
            _ => Err(data.mismatch(Type::Family)),
        }
    }
}

impl Deref for AnyFamily {
    type Target = Family;

    fn deref(&self) -> &Family {
        self.home.family().expect("its ring has a family")
    }
}

impl AnyFamily {
    /// A polynomial of the current ring in that of the family.
    fn adopt(&self, call: &Call<'_>, poly: &Polynomial) -> Outcome<Polynomial> {
        self.home.adopt(poly, &*call.ring()?)
    }

    /// A result in the ring of the family, in the current ring.
    fn deliver(&self, call: &Call<'_>, data: Data) -> Outcome<Data> {
        call.algebra().bring(data, &self.home).map_err(|fault| fault.with_help("make the family current with setring"))
    }
}

const FAMILY: Builtin = Builtin {
    name: "family",
    signatures: &["family F = (parameters), (operators);", "family B = brieskorn(f);"],
    summary: "Declares a formal family of differential operators and makes its ring in (s,x) current. Dx is the \
              derivative by x, and Dx*x is x*Dx+1. The objects of the ring beneath stay usable. vdim, kbase and std \
              give mu, m and g of the special fibre.",
    example: "ring R = 0,(x,y),ds;\nfamily F = (s,u), (x3-s*Dx-u, y2-u*x*Dy);\nF;",
    functions: &[],
};

const BRIESKORN: Builtin = Builtin {
    name: "brieskorn",
    signatures: &["brieskorn(poly f)", "brieskorn(poly f, string s)"],
    summary: "The family df/dx_i - s*Dx_i, whose cokernel is the Brieskorn lattice. The parameter is called s \
              unless it is named.",
    example: "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\nB;",
    functions: &[&typed(brieskorn)],
};

fn brieskorn(call: &mut Call<'_>, f: Poly, parameter: Option<Text>) -> Outcome<Data> {
    brieskorn_ring(call, &f, parameter.as_deref().unwrap_or("s"), false).map(Data::Ring)
}

const UNFOLDING: Builtin = Builtin {
    name: "unfolding",
    signatures: &["unfolding(poly f, ideal g)"],
    summary: "The family of the Brieskorn lattice of f+u1*g[1]+u2*g[2]+..., whose parameters are s, u1, u2 and so on.",
    example: "ring R = 0,(x),ds;\nfamily U = unfolding(x4,ideal(x,x2));\nU;",
    functions: &[&typed(unfolding)],
};

fn unfolding(call: &mut Call<'_>, f: Poly, directions: Polys) -> Outcome<Data> {
    let ring = call.ring()?;
    let (base, count) = (ring.base(), directions.polys.len());
    let names = Vec::from_iter(["s".to_owned()].into_iter().chain((1..=count).map(|index| format!("u{index}"))));
    if let Some(name) = names.iter().find(|name| base.names.contains(name) || base.parameters.contains(name)) {
        return Err(Fault::new(format!(
            "`{name}` is taken by the ring, so it cannot name a parameter of the unfolding"
        )));
    }
    let (fibre, germ) = (base.local_fibre()?, call.germ(&f)?);
    let wide = fibre.reordered(MonomialOrder::local_degree(count + fibre.variables()));
    let factors = [Monomial::one(count)].into_iter().chain((0..count).map(|index| Monomial::power(count, index, 1)));
    let mut summands = Vec::new();
    for (factor, poly) in factors.zip([&*f].into_iter().chain(directions.polys.iter())) {
        summands.push(wide.rename(&base.adopt(poly, &ring)?, |monomial| factor.joined(monomial)));
    }
    let family = germ.explained(|| Family::unfolding(&fibre, &wide.sum(summands.clone()), count, call.mode()))?;
    Ring::of_family(&names, family, base, false).map(Data::Ring)
}

const COFACTORS: Builtin = Builtin {
    name: "cofactors",
    signatures: &["cofactors(family F)"],
    summary: "The matrix U with g = f*U, where f are the operators at s=0 and g is std(F).",
    example: "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\nprint(cofactors(B));",
    functions: &[&typed(cofactors)],
};

fn cofactors(call: &Call<'_>, family: AnyFamily) -> Outcome<Data> {
    let extend = |column: &Vec<Polynomial>| column.iter().map(|cofactor| family.extend(cofactor)).collect();
    let columns: Vec<Vec<Polynomial>> = family.fibre_basis.cofactors.iter().map(extend).collect();
    family.deliver(call, from_columns(family.operators.len(), &columns))
}

const PARTIALSTD: Builtin = Builtin {
    name: "partialstd",
    signatures: &["partialstd(family F)"],
    summary: "The partial standard basis G = F*U, as operators in normal order. The result can be indexed and given \
              to apply.",
    example: "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\npartialstd(B);",
    functions: &[&typed(partial_basis)],
};

fn partial_basis(family: AnyFamily) -> Data {
    Data::Operators(family.home.clone(), Rc::new(family.partial_basis.clone()))
}

/// The overload of `apply` for a family.
pub(super) fn apply(call: &Call<'_>, family: AnyFamily, number: usize, poly: Poly) -> Outcome<Data> {
    let operators = family.chosen.as_deref().unwrap_or(&family.operators);
    let out_of_range = || Fault::new(format!("the index is out of range: there are {} operators", operators.len()));
    let operator = number.checked_sub(1).and_then(|index| operators.get(index)).ok_or_else(out_of_range)?;
    family.deliver(call, Data::poly(family.apply(operator, &family.adopt(call, &poly)?)))
}

const PRESENTATION: Builtin = Builtin {
    name: "presentation",
    signatures: &["presentation(family F, int K)"],
    summary: "A minimal matrix of relations among the generators kbase(F) of H/<s>^K H, as columns. It is one zero \
              column if there is none.",
    example: "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\nprint(presentation(F,3));",
    functions: &[&typed(presentation)],
};

fn presentation(call: &Call<'_>, family: AnyFamily, order: usize) -> Outcome<Data> {
    family.deliver(call, Data::matrix(family.presentation(order, call.mode())?))
}

const COKERDIM: Builtin = Builtin {
    name: "cokerdim",
    signatures: &["cokerdim(family F, int K)"],
    summary: "The dimension of H/<s>^K H, where H is the cokernel of the family.",
    example: "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\ncokerdim(F,1), cokerdim(F,2), cokerdim(F,3);",
    functions: &[&typed(cokernel_dimension)],
};

fn cokernel_dimension(call: &Call<'_>, family: AnyFamily, order: usize) -> Outcome<usize> {
    Ok(family.cokernel(order, call.mode())?.dimension)
}

const ISFREE: Builtin = Builtin {
    name: "isfree",
    signatures: &["isfree(family F, int K)"],
    summary: "1 if H/<s>^K H is free over the power series in s modulo <s>^K; else 0.",
    example: "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\nisfree(F,1), isfree(F,2);",
    functions: &[&typed(is_free)],
};

fn is_free(call: &Call<'_>, family: AnyFamily, order: usize) -> Outcome<bool> {
    Ok(family.cokernel(order, call.mode())?.is_free)
}

const TJET: Builtin = Builtin {
    name: "tjet",
    signatures: &["tjet(family B, int K)"],
    summary: "The matrix A of t modulo s^K, for a Brieskorn family: t*m = m*A, where m is kbase(B).",
    example: "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x2+y3);\nprint(tjet(B,2));",
    functions: &[&typed(matrix_of_t)],
};

fn matrix_of_t(call: &Call<'_>, family: AnyFamily, order: usize) -> Outcome<Data> {
    let matrix = family.matrix_of_t(order, call.mode()).ok_or_else(|| not_brieskorn("tjet"))??;
    family.deliver(call, Data::matrix(matrix))
}

fn not_brieskorn(name: &str) -> Fault {
    Fault::new(format!("{name} needs a Brieskorn family, made by brieskorn(f) or unfolding(f,g)"))
}

const CONNECTION: Builtin = Builtin {
    name: "connection",
    signatures: &["connection(family B, int K)"],
    summary: "For a Brieskorn family or an unfolding, the list of the matrices of s times the Gauss-Manin connection \
              on kbase(B), modulo <s>^K: along each parameter u of the unfolding, and then along each parameter of the \
              field.",
    example: "ring R = (0,a),(x,y),ds;\nfamily B = brieskorn(x2+a*y3);\nprint(connection(B,2)[1]);",
    functions: &[&typed(connection)],
};

fn connection(call: &Call<'_>, family: AnyFamily, order: usize) -> Outcome<Data> {
    let matrices = family.connection(order, call.mode()).ok_or_else(|| not_brieskorn("connection"))??;
    family.deliver(call, Data::list(matrices.into_iter().map(Data::matrix))?)
}

/// `std(F)`.
pub(super) fn fibre_basis(call: &Call<'_>, family: AnyFamily, _: Option<Data>) -> Outcome<Data> {
    family.deliver(call, Data::ideal(family.fibre_basis.basis.elements().iter().map(|g| family.extend(g)).collect()))
}

/// `vdim(F)`.
pub(super) fn fibre_dimension(family: AnyFamily) -> usize {
    family.basis().len()
}

/// `kbase(F)`, or its part of one degree.
pub(super) fn fibre_monomials(call: &Call<'_>, family: AnyFamily, degree: Option<i64>) -> Outcome<Data> {
    let mut basis = family.extended_basis();
    basis.retain(|poly| degree.is_none_or(|degree| degree < 0 || poly.monomials().all(|m| m.degree() == degree)));
    family.deliver(call, Data::ideal(basis))
}

/// `NF(p,F,K)`.
pub(super) fn normal_form(call: &Call<'_>, poly: Poly, family: AnyFamily, order: usize) -> Outcome<Data> {
    let result = family.normal_forms(&[family.adopt(call, &poly)?], order, Parts::All, call.mode())?.remove(0);
    let parts = [Data::poly(result.remainder), Data::ideal(result.quotients), Data::poly(result.rest)];
    family.deliver(call, Data::list(parts)?)
}
