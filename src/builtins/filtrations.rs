//! Filtrations of the Milnor algebra, and Saito's good basis.

use std::rc::Rc;

use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::linalg::Entry;
use algebra::memory;
use algebra::poly::Monomial;
use singularity::invariants::{Filtration, Germ, GradedPiece, SparseVector, endomorphism_filtration};

use super::shapes::{Table, constant_of, constants, fractions, rational, sparse_matrix};
use crate::lang::builtin::{Call, FromData, Items, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[VFILT, VWFILT, ENDVFILT, TMATRIX, GOODBASIS];

/// The ring in x under the ordering that the monomial basis comes from.
fn fibre(call: &Call<'_>) -> Outcome<PolynomialRing> {
    let ring = call.ring()?;
    let base = &ring.base().polys;
    Ok(PolynomialRing::new(&base.field, base.order.or_local_degree()))
}

/// Polynomials in x, under any ordering, as an ideal of the current ring.
fn ideal_here(call: &Call<'_>, polys: impl IntoIterator<Item = Polynomial>) -> Outcome<Data> {
    let ring = call.ring()?;
    let sorted = memory::collect(polys.into_iter().map(|poly| ring.base().polys.sum([poly])));
    call.algebra().bring(Data::ideal(sorted), ring.base())
}

fn monomials_here(call: &Call<'_>, monomials: &[Monomial]) -> Outcome<Data> {
    let fibre = fibre(call)?;
    ideal_here(call, monomials.iter().map(|monomial| fibre.monomial(monomial.clone())))
}

fn module(ring: &Ring, rank: usize, columns: Vec<SparseVector>) -> Data {
    let one = Monomial::one(ring.names.len());
    let term = |(row, value): (usize, Number)| (one.clone().in_component(row as u32 + 1), value);
    Data::span(columns.into_iter().map(|column| ring.polys.collect(column.into_iter().map(term))).collect(), rank)
}

/// The dimensions, the subspaces and the monomial basis.
fn pieces<K>(call: &Call<'_>, Filtration { monomials, pieces }: &Filtration<K>) -> Outcome<[Data; 3]> {
    let ring = call.ring()?;
    Ok([
        Data::intvec(pieces.iter().map(|piece| piece.vectors.len())),
        Data::list(pieces.iter().map(|piece| module(&ring, monomials.len(), piece.vectors.clone())))?,
        monomials_here(call, monomials)?,
    ])
}

const VFILT: Builtin = Builtin {
    name: "vfilt",
    signatures: &["vfilt(poly f)", "vfilt(poly f, int ignored)"],
    summary: "The V-filtration of the Milnor algebra: spectral numbers, dimensions, a basis of each graded piece in \
              coordinates, the monomial basis, and a standard basis of the Jacobian ideal.",
    example: "ring R = 0,(x,y),ds;\nvfilt(x3+y3);",
    functions: &[&typed(v_filtration)],
};

fn v_filtration(call: &Call<'_>, germ: Rc<Germ>, _: Option<i64>) -> Outcome<Data> {
    filtration_list(call, &germ, false)
}

const VWFILT: Builtin = Builtin {
    name: "vwfilt",
    signatures: &["vwfilt(poly f)", "vwfilt(poly f, int ignored)"],
    summary: "The V-filtration refined by the weight filtration: as vfilt, with the weights as the second entry.",
    example: "ring R = 0,(x,y),ds;\nlist v = vwfilt(x5+x2y2+y5);\nsppprint(v);\nv[4][1];",
    functions: &[&typed(weight_filtration)],
};

fn weight_filtration(call: &Call<'_>, germ: Rc<Germ>, _: Option<i64>) -> Outcome<Data> {
    filtration_list(call, &germ, true)
}

fn filtration_list(call: &Call<'_>, germ: &Germ, by_weight: bool) -> Outcome<Data> {
    let algebra = germ.filtered_milnor_algebra(&fibre(call)?, by_weight)?;
    let indices = || algebra.filtration.pieces.iter().map(|piece| piece.index);
    let mut items = vec![fractions(&*call.ring()?, indices().map(|index| index.degree - 1))?];
    items.extend(by_weight.then(|| Data::intvec(indices().map(|index| index.weight))));
    items.extend(pieces(call, &algebra.filtration)?);
    items.push(ideal_here(call, algebra.standard_basis)?);
    Data::list(items)
}

const ENDVFILT: Builtin = Builtin {
    name: "endvfilt",
    signatures: &["endvfilt(list V)"],
    summary: "From the result of vfilt, the filtration of the Milnor algebra by how far multiplication raises the \
              V-degree, in the same shape.",
    example: "ring R = 0,(x,y),ds;\nspprint(endvfilt(vfilt(x5+x2y2+y5)));",
    functions: &[&typed(endomorphisms)],
};

fn endomorphisms(call: &Call<'_>, items: Items) -> Outcome<Data> {
    let ring = call.ring()?;
    let algebra = call.algebra();
    let fibre = fibre(call)?;
    let not_vfilt = || Fault::new("expected the result of vfilt");
    let [_, _, spaces, monomials, standard_basis] = &items[..] else { return Err(not_vfilt()) };
    let in_fibre = |data: &Data| -> Outcome<Vec<Polynomial>> {
        algebra.ideal(data)?.polys.iter().map(|poly| Ok(fibre.sum([ring.base().adopt(poly, &ring)?]))).collect()
    };
    let sparse = |vector: &Polynomial| {
        constant_of(vector)?;
        Ok(vector.terms().iter().map(|(monomial, value)| (monomial.component as usize - 1, value.clone())).collect())
    };
    let Table::<1>(rows) = Table::from_data(&Data::List(items.0.clone()), algebra)?;
    let mut given = Filtration { monomials: Vec::new(), pieces: Vec::new() };
    for (row, space) in rows.into_iter().zip(spaces.to_items()?) {
        let vectors = algebra.module(space)?.polys.iter().map(sparse).collect::<Outcome<_>>()?;
        given.pieces.push(GradedPiece { index: rational(row.number)?, vectors });
    }
    for poly in in_fibre(monomials)? {
        given.monomials.push(poly.lead_monomial().ok_or_else(not_vfilt)?.clone());
    }
    let basis = Ideal::new(&fibre, &in_fibre(standard_basis)?, call.mode()).finite_basis()?.ok_or_else(not_vfilt)?;
    let filtration = endomorphism_filtration(&basis.basis, &given)?;
    let shifts = constants(&ring, filtration.pieces.iter().map(|piece| piece.index.clone()))?;
    Data::list([shifts].into_iter().chain(pieces(call, &filtration)?).chain([standard_basis.clone()]))
}

const TMATRIX: Builtin = Builtin {
    name: "tmatrix",
    signatures: &["tmatrix(poly f)", "tmatrix(poly f, int ignored)"],
    summary: "Saito's matrices: list(A0,A1,T,m). On a good basis h, t acts as A0+s*A1, with A1 diagonal and \
              ascending; h is m*T modulo s.",
    example: "ring R = 0,(x,y),ds;\nlist l = tmatrix(x2+y3);\nprint(l[2]);",
    functions: &[&typed(saito_matrices)],
};

fn saito_matrices(call: &Call<'_>, germ: Rc<Germ>, _: Option<i64>) -> Outcome<Data> {
    let ring = call.ring()?;
    let basis = germ.good_basis(&fibre(call)?.order, 1)?;
    let mu = basis.degrees.len();
    let mut columns = vec![Vec::new(); mu];
    for entry in basis.coordinates.into_iter().flatten() {
        memory::push(&mut columns[entry.column], (entry.row, entry.value));
    }
    let diagonal =
        basis.degrees.iter().enumerate().map(|(i, &degree)| Entry { row: i, column: i, value: degree.into() });
    Data::list([
        sparse_matrix(&ring, mu, basis.a0),
        sparse_matrix(&ring, mu, diagonal),
        module(&ring, mu, columns),
        monomials_here(call, &basis.monomials)?,
    ])
}

const GOODBASIS: Builtin = Builtin {
    name: "goodbasis",
    signatures: &["goodbasis(poly f, int K)"],
    summary: "The good basis h of tmatrix modulo s^K. In the ring of a Brieskorn family or of gmsring it is an \
              ideal in s and x. Elsewhere it is a list of K ideals, the coefficients of 1, s, s^2, ...",
    example: "ring R = 0,(x,y),ds;\npoly f = x5+x2y2+y5;\nfamily B = brieskorn(f);\ngoodbasis(f,2)[2];",
    functions: &[&typed(good_basis)],
};

fn good_basis(call: &Call<'_>, germ: Rc<Germ>, precision: usize) -> Outcome<Data> {
    if precision == 0 {
        return Err(Fault::new("the order K must be at least 1"));
    }
    let ring = call.ring()?;
    let fibre = fibre(call)?;
    let basis = germ.good_basis(&fibre.order, precision)?;
    let by_power = basis.by_powers(&fibre);
    let Some(family) = ring.family().filter(|family| family.germ.is_some()) else {
        return Data::list(memory::try_collect(by_power.into_iter().map(|elements| ideal_here(call, elements)))?);
    };
    let s = ring.polys.variable(0);
    let element = |index: usize| {
        let term = |(power, elements): (u32, &Vec<Polynomial>)| {
            ring.polys.mul(&ring.polys.pow(&s, power), &family.extend(&elements[index]))
        };
        ring.polys.sum((0..).zip(&by_power).map(term))
    };
    Ok(Data::ideal((0..basis.degrees.len()).map(element).collect()))
}
