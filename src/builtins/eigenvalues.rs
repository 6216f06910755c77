//! Eigenvalues and Jordan forms of constant matrices.

use std::collections::BTreeMap;

use algebra::arith::{Field, Integer, Ring as _, univariate};
use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::linalg::{Blocks, Eigenspaces, Entry, Matrix, blocks_at_zero, characteristic_polynomial};
use algebra::poly::Factor;

use super::matrices::constant_square;
use super::shapes::{Row, Table, block_list, constant_of, sparse_matrix};
use crate::lang::builtin::{PolyMatrix, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[EIGENVALS, JORDANMATRIX, MINIPOLY, JORDAN];

fn irrational() -> Fault {
    Fault::new("eigenvalues outside the coefficient field are not supported")
}

const EIGENVALS: Builtin = Builtin {
    name: "eigenvals",
    signatures: &["eigenvals(matrix)"],
    summary: "The eigenvalues of a constant matrix, ascending, and their multiplicities. Those outside the field \
              follow as irreducible polynomials in the first variable.",
    example: "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,1/3;\neigenvals(m);",
    functions: &[&typed(eigenvalues)],
};

fn eigenvalues(ring: &Ring, matrix: PolyMatrix) -> Outcome<Data> {
    let ring = &ring.polys;
    let Spectrum { roots, rest } = Spectrum::of(ring, &constant_square(&matrix)?);
    let mut counts: Vec<usize> = roots.values().copied().collect();
    let mut factors: Vec<Polynomial> = roots.into_keys().map(|root| ring.constant(root)).collect();
    for factor in rest {
        let top = ring.coefficient_at(&factor.poly, 0, factor.poly.degree_in(0));
        factors.push(ring.scale(&factor.poly, &ring.normalizer(&constant_of(&top)?, [&factor.poly])));
        counts.push(factor.multiplicity);
    }
    Data::list([Data::ideal(factors), Data::intvec(counts)])
}

/// A characteristic polynomial, factored in the first variable.
struct Spectrum {
    /// With their multiplicities.
    roots: BTreeMap<Number, usize>,
    /// The factors that are not linear.
    rest: Vec<Factor<Number>>,
}

impl Spectrum {
    fn of(ring: &PolynomialRing, matrix: &Matrix<Number>) -> Self {
        let field = &ring.field;
        let mut polynomial = characteristic_polynomial(field, matrix);
        // Rational roots cost far less than factors do.
        let rationals = field.rational_roots(&polynomial).into_iter().map(Number::Prime);
        let mut roots: BTreeMap<Number, usize> =
            rationals.map(|root| (root.clone(), univariate::remove_root(field, &mut polynomial, &root))).collect();
        let mut rest = ring.factors(&ring.polynomial(&polynomial));
        for linear in rest.extract_if(.., |factor| factor.poly.degree_in(0) == 1) {
            roots.insert(field.neg(&univariate::monic(field, ring.to_dense(&linear.poly))[0]), linear.multiplicity);
        }
        Self { roots, rest }
    }
}

const JORDANMATRIX: Builtin = Builtin {
    name: "jordanmatrix",
    signatures: &["jordanmatrix(list blocks)"],
    summary: "The Jordan matrix with the given eigenvalues, block sizes and counts, as jordan and monodromy return \
              them.",
    example: "ring R = 0,x,dp;\nprint(jordanmatrix(list(ideal(1/2,1), intvec(2,1), intvec(1,1))));",
    functions: &[&typed(from_blocks)],
};

fn from_blocks(ring: &Ring, Table(rows): Table<2>) -> Outcome<Data> {
    let natural = |integer: Integer| {
        usize::try_from(Data::Int(integer).to_small()?).map_err(|_| Fault::new("sizes and counts must not be negative"))
    };
    let blocks = rows.into_iter().map(|Row { number, integers: [size, count] }| {
        Ok(Blocks { eigenvalue: number, size: natural(size)?, count: natural(count)? })
    });
    Ok(jordan_matrix(ring, &blocks.collect::<Outcome<Vec<_>>>()?))
}

/// As in Singular, the ones stand below the diagonal.
pub(super) fn jordan_matrix(ring: &Ring, all: &[Blocks<Number>]) -> Data {
    let size = all.iter().map(|blocks| blocks.size * blocks.count).fold(0, usize::saturating_add);
    let diagonal =
        all.iter().flat_map(|blocks| (0..blocks.size * blocks.count).map(move |i| (blocks, i % blocks.size)));
    let entries = diagonal.enumerate().flat_map(|(row, (blocks, within))| {
        let link = (within > 0).then(|| Entry { row, column: row - 1, value: Number::ONE });
        link.into_iter().chain([Entry { row, column: row, value: blocks.eigenvalue.clone() }])
    });
    sparse_matrix(ring, size, entries)
}

const MINIPOLY: Builtin = Builtin {
    name: "minipoly",
    signatures: &["minipoly(matrix)", "minipoly(matrix, list ignored)"],
    summary: "The roots of the minimal polynomial of a constant matrix with eigenvalues in the field, and their \
              multiplicities.",
    example: "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,2;\nminipoly(m);",
    functions: &[&typed(minimal_polynomial)],
};

fn minimal_polynomial(ring: &Ring, matrix: PolyMatrix, _: Option<Data>) -> Outcome<Data> {
    let all = jordan_blocks(ring, &matrix)?;
    let largest: Vec<_> = all.chunk_by(|a, b| a.eigenvalue == b.eigenvalue).filter_map(<[_]>::last).collect();
    let roots = Data::ideal(largest.iter().map(|blocks| ring.polys.constant(blocks.eigenvalue.clone())).collect());
    Data::list([roots, Data::intvec(largest.iter().map(|blocks| blocks.size))])
}

const JORDAN: Builtin = Builtin {
    name: "jordan",
    signatures: &["jordan(matrix)", "jordan(matrix, list ignored)"],
    summary: "The Jordan blocks of a constant matrix with eigenvalues in the field: eigenvalues, sizes and counts.",
    example: "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,2;\njordan(m);",
    functions: &[&typed(jordan)],
};

fn jordan(ring: &Ring, matrix: PolyMatrix, _: Option<Data>) -> Outcome<Data> {
    block_list(ring, &jordan_blocks(ring, &matrix)?)
}

/// Ascending.
fn jordan_blocks(ring: &Ring, matrix: &Matrix<Polynomial>) -> Outcome<Vec<Blocks<Number>>> {
    let field = &ring.polys.field;
    let matrix = constant_square(matrix)?;
    let mut all = Vec::new();
    let mut add = |eigenvalue: &Number, counts: Vec<(usize, usize)>| {
        all.extend(counts.into_iter().map(|(size, count)| Blocks { eigenvalue: eigenvalue.clone(), size, count }));
    };
    if let Some(eigenspaces) = Eigenspaces::new(field, &matrix, &[]) {
        for (eigenvalue, columns) in &eigenspaces.spaces {
            add(&Number::Prime(eigenvalue.clone()), eigenspaces.blocks(field, columns));
        }
    } else {
        let Spectrum { roots, rest } = Spectrum::of(&ring.polys, &matrix);
        if !rest.is_empty() {
            return Err(irrational());
        }
        for eigenvalue in roots.keys() {
            let mut shifted = matrix.clone();
            shifted.add_to_diagonal(field, &field.neg(eigenvalue));
            add(eigenvalue, blocks_at_zero(field, &shifted));
        }
    }
    all.sort();
    Ok(all)
}
