//! Filtrations of the Milnor algebra, and Saito's good basis.

use super::shapes::{brought_here, constant_of, constants, sparse_matrix};
use super::spectra::rows;
use crate::arith::{Rational, from_fraction};
use crate::ideal::Ideal;
use crate::invariants::{Filtration, Layer, SparseVector, endomorphism_filtration};
use crate::lang::Function::Eager;
use crate::lang::value::{Ring, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::poly::{GroundRing, Monomial, Polynomial};

super::builtins! {
    "vfilt" ["vfilt(poly f)"]
    "The V-filtration of the Milnor algebra: spectral numbers, dimensions, a basis of each graded piece in coordinates, the monomial basis, and a standard basis of the Jacobian ideal."
    "ring R = 0,(x,y),ds;\nvfilt(x3+y3);"
    => Eager(|call| v_filtration(call, false));

    "vwfilt" ["vwfilt(poly f)"]
    "The V-filtration refined by the weight filtration: as vfilt, with the weights as the second entry."
    "ring R = 0,(x,y),ds;\nlist v = vwfilt(x5+x2y2+y5);\nsppprint(v);\nv[4][1];"
    => Eager(|call| v_filtration(call, true));

    "endvfilt" ["endvfilt(list V)"]
    "From the result of vfilt, the filtration of the Milnor algebra by how far multiplication raises the V-degree, in the same shape."
    "ring R = 0,(x,y),ds;\nspprint(endvfilt(vfilt(x5+x2y2+y5)));"
    => Eager(endomorphisms);

    "tmatrix" ["tmatrix(poly f)"]
    "Saito's matrices: list(A0,A1,T,m). On a good basis h, t acts as A0+s*A1, with A1 diagonal and ascending; h is m*T modulo s."
    "ring R = 0,(x,y),ds;\nlist l = tmatrix(x2+y3);\nprint(l[2]);"
    => Eager(saito_matrices);

    "goodbasis" ["goodbasis(poly f, int K)"]
    "The good basis h of tmatrix modulo s^K. In the ring of a Brieskorn family or of gmsring it is an ideal in s and x. Elsewhere it is a list of K ideals, the coefficients of 1, s, s^2, ..."
    "ring R = 0,(x,y),ds;\npoly f = x5+x2y2+y5;\nfamily B = brieskorn(f);\ngoodbasis(f,2)[2];"
    => Eager(good_basis);
}

/// The ring in x under the ordering that the monomial basis comes from.
fn fibre(ring: &std::rc::Rc<Ring>) -> GroundRing {
    GroundRing::new(&ring.base().polys.field, ring.base().polys.order.or_local_degree())
}

/// Polynomials of the fibre as an ideal of the current ring.
fn ideal_here(call: &Call<'_>, polys: Vec<Polynomial>) -> Outcome<Value> {
    let base = call.ring()?.base().clone();
    brought_here(call, Value::ideal(polys.into_iter().map(|poly| base.polys.sum([poly])).collect()), &base)
}

fn monomials_here(call: &Call<'_>, monomials: &[Monomial]) -> Outcome<Value> {
    let fibre = fibre(&call.ring()?);
    ideal_here(call, monomials.iter().map(|monomial| fibre.monomial(monomial.clone())).collect())
}

fn module(ring: &Ring, rank: usize, columns: &[SparseVector]) -> Value {
    let term = |(row, value): &(usize, Rational)| {
        (Monomial::one(ring.names.len()).in_component(*row as u32 + 1), value.clone())
    };
    Value::span(columns.iter().map(|column| ring.polys.collect(column.iter().map(term))).collect(), rank)
}

/// The dimensions, the subspaces and the monomial basis.
fn layers<K>(call: &Call<'_>, filtration: &Filtration<K>) -> Outcome<[Value; 3]> {
    let (ring, Filtration { monomials, layers }) = (call.ring()?, filtration);
    let spaces = Value::list(layers.iter().map(|layer| module(&ring, monomials.len(), &layer.vectors)))?;
    Ok([Value::intvec(layers.iter().map(|layer| layer.vectors.len())), spaces, monomials_here(call, monomials)?])
}

fn v_filtration(call: &mut Call<'_>, by_weight: bool) -> Outcome<Value> {
    let (germ, ring) = (call.germ(0)?, call.ring()?);
    let fibre = fibre(&ring);
    let filtration = germ.v_filtration(&fibre.order, by_weight)?;
    let gradient = fibre.gradient(&fibre.sum([germ.f.clone()]));
    let mut items = vec![constants(&ring, filtration.layers.iter().map(|layer| from_fraction(layer.index.degree - 1)))];
    items.extend(by_weight.then(|| Value::intvec(filtration.layers.iter().map(|layer| layer.index.weight))));
    items.extend(layers(call, &filtration)?);
    items.push(ideal_here(call, Ideal::new(&fibre, &gradient, call.mode()).basis_with_cofactors()?.elements)?);
    Value::list(items)
}

fn endomorphisms(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, algebra) = (call.ring()?, call.algebra());
    let (fibre, not_vfilt) = (fibre(&ring), || Fault::new("expected the result of vfilt"));
    let [_, _, spaces, monomials, standard_basis] =
        call.read(0, |value| Ok(value.to_items()?.to_vec()))?.try_into().map_err(|_| not_vfilt())?;
    let in_fibre = |value: &Value| -> Outcome<Vec<Polynomial>> {
        algebra.ideal(value)?.polys.iter().map(|poly| Ok(fibre.sum([ring.base().adopt(poly, &ring)?]))).collect()
    };
    let sparse = |vector: &Polynomial| {
        constant_of(vector)?;
        Ok(vector.terms().iter().map(|(monomial, value)| (monomial.component as usize - 1, value.clone())).collect())
    };
    let numbers = call.read(0, |value| rows::<1>(call, value))?.into_iter().map(|(number, _)| number);
    let spaces = spaces.to_items()?.iter().map(|space| algebra.module(space)?.polys.iter().map(sparse).collect());
    let v = Filtration {
        layers: numbers
            .zip(spaces.collect::<Outcome<Vec<_>>>()?)
            .map(|(index, vectors)| Layer { index, vectors })
            .collect(),
        monomials: in_fibre(&monomials)?
            .iter()
            .map(|poly| poly.lead_monomial().cloned())
            .collect::<Option<_>>()
            .ok_or_else(not_vfilt)?,
    };
    let basis = Ideal::new(&fibre, &in_fibre(&standard_basis)?, call.mode()).finite_basis()?.ok_or_else(not_vfilt)?;
    let filtration = endomorphism_filtration(&fibre, &v, &basis.elements, call.mode())?;
    let shifts = constants(&ring, filtration.layers.iter().map(|layer| layer.index.clone()));
    Value::list([shifts].into_iter().chain(layers(call, &filtration)?).chain([standard_basis]))
}

fn saito_matrices(call: &mut Call<'_>) -> Outcome<Value> {
    let (germ, ring) = (call.germ(0)?, call.ring()?);
    let basis = germ.good_basis(&fibre(&ring).order, 1)?;
    let mu = basis.degrees.len();
    let mut columns = vec![Vec::new(); mu];
    basis.coordinates.into_iter().flatten().for_each(|entry| columns[entry.column].push((entry.row, entry.value)));
    let diagonal = basis.degrees.iter().enumerate().map(|(i, &degree)| (i, i, from_fraction(degree)));
    let (a0, a1) = (
        sparse_matrix(call, mu, mu, basis.a0.into_iter().map(|e| (e.row, e.column, e.value)))?,
        sparse_matrix(call, mu, mu, diagonal)?,
    );
    Value::list([a0, a1, module(&ring, mu, &columns), monomials_here(call, &basis.monomials)?])
}

fn good_basis(call: &mut Call<'_>) -> Outcome<Value> {
    let (germ, ring, precision) = (call.germ(0)?, call.ring()?, call.int(1)?.max(0) as usize);
    if precision == 0 {
        return Err(Fault::new("the order K must be at least 1"));
    }
    let basis = germ.good_basis(&fibre(&ring).order, precision)?;
    let in_lattice = ring.family().is_some_and(|family| family.germ.is_some());
    let mut terms = vec![vec![Vec::new(); basis.degrees.len()]; if in_lattice { 1 } else { precision }];
    for (power, row, column, value) in basis
        .coordinates
        .into_iter()
        .enumerate()
        .flat_map(|(power, all)| all.into_iter().map(move |e| (power, e.row, e.column, e.value)))
    {
        let monomial = &basis.monomials[row];
        match in_lattice {
            true => {
                terms[0][column].push(([power as u32].iter().chain(monomial.exponents()).copied().collect(), value))
            }
            false => terms[power][column].push((monomial.clone(), value)),
        }
    }
    let polys =
        |ring: &Ring, elements: Vec<Vec<_>>| elements.into_iter().map(|terms| ring.polys.collect(terms)).collect();
    if in_lattice {
        return Ok(Value::ideal(polys(&ring, terms.remove(0))));
    }
    Value::list(
        terms
            .into_iter()
            .map(|elements| ideal_here(call, polys(ring.base(), elements)))
            .collect::<Outcome<Vec<_>>>()?,
    )
}
