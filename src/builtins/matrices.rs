//! Matrices, and the linear algebra of constant ones.

use std::rc::Rc;

use super::shapes::{constant_of, constants, sparse_matrix};
use super::spectra::rows;
use crate::arith::{Field, Ground, Integer, Rational, univariate};
use crate::lang::Function::Eager;
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::{Eigenspaces, Matrix, characteristic_polynomial};
use crate::poly::{GroundRing, Monomial, MonomialOrder, Polynomial};

super::builtins! {
    "nrows" ["nrows(matrix)", "nrows(intmat)", "nrows(intvec)", "nrows(module)", "nrows(vector)"]
    "The number of rows."
    "intmat m[2][3];\nnrows(m);"
    => Eager(|call| Ok(Value::int(shape(call)?.0)));

    "ncols" ["ncols(matrix)", "ncols(intmat)", "ncols(ideal)", "ncols(module)"]
    "The number of columns, or of generators, counting zeros."
    "intmat m[2][3];\nncols(m);"
    => Eager(|call| Ok(Value::int(shape(call)?.1)));

    "transpose" ["transpose(matrix)", "transpose(intmat)", "transpose(intvec)", "transpose(module)"]
    "The transpose."
    "intmat m[2][3] = 1,2,3,4,5,6;\nprint(transpose(m));"
    => Eager(|call| match call.arguments[0].kind() {
        Type::IntMat | Type::IntVec => Ok(Value::IntMat(Rc::new(call.arguments[0].to_intmat()?.transpose()))),
        Type::Module => call.algebra().module(&Value::matrix(call.matrix(0)?.transpose())).map(Value::Span),
        _ => Ok(Value::matrix(call.matrix(0)?.transpose())),
    });

    "trace" ["trace(matrix)", "trace(intmat)"]
    "The sum of the diagonal entries."
    "intmat m[2][2] = 1,2,3,4;\ntrace(m);"
    => Eager(|call| of_square(call, |ring, rows| ring.sum(rows.into_iter().enumerate().map(|(i, mut row)| row.swap_remove(i)))));

    "det" ["det(matrix)", "det(intmat)"]
    "The determinant."
    "ring R = 0,(x,y),dp;\nmatrix m[2][2] = x,y,1,x;\ndet(m);"
    => Eager(|call| of_square(call, GroundRing::determinant));

    "unitmat" ["unitmat(int size)"]
    "The identity matrix."
    "ring R = 0,x,dp;\nprint(unitmat(2));"
    => Eager(|call| call.count(0).and_then(|size| sparse_matrix(call, size, size, (0..size).map(|i| (i, i, Rational::ONE)))));

    "inverse" ["inverse(matrix)", "inverse(matrix, int ignored)"]
    "The inverse of a matrix whose determinant is a nonzero constant. As in Singular, it is the zero matrix of size 1 if there is no inverse."
    "ring R = 0,x,dp;\nmatrix m[2][2] = 2,x,0,1;\nprint(inverse(m));"
    => Eager(inverse);

    "eigenvals" ["eigenvals(matrix)"]
    "The eigenvalues of a constant matrix, ascending, and their multiplicities. One irreducible factor of degree 2 or 3 may be left over; it is given as a polynomial in the first variable."
    "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,1/3;\neigenvals(m);"
    => Eager(eigenvalues);

    "jordanmatrix" ["jordanmatrix(list blocks)"]
    "The Jordan matrix with the given eigenvalues, block sizes and counts, as jordan and monodromy return them."
    "ring R = 0,x,dp;\nprint(jordanmatrix(list(ideal(1/2,1), intvec(2,1), intvec(1,1))));"
    => Eager(|call| {
        let size = |integer: Integer| usize::try_from(Value::Int(integer).to_small()?).map_err(|_| Fault::new("sizes and counts must not be negative"));
        let blocks = call.read(0, |value| rows::<2>(call, value))?.into_iter().map(|(eigenvalue, [length, count])| Ok((eigenvalue, size(length)?, size(count)?)));
        jordan_matrix(call, &blocks.collect::<Outcome<Vec<_>>>()?)
    });

    "minipoly" ["minipoly(matrix)"]
    "The roots of the minimal polynomial of a constant matrix with rational eigenvalues, and their multiplicities."
    "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,2;\nminipoly(m);"
    => Eager(|call| {
        let blocks = jordan_blocks(call)?;
        let largest: Vec<_> = blocks.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last).collect();
        Value::list([constants(&*call.ring()?, largest.iter().map(|block| block.0.clone())), Value::intvec(largest.iter().map(|block| block.1))])
    });

    "jordan" ["jordan(matrix)", "jordan(matrix, list ignored)"]
    "The Jordan blocks of a constant matrix with rational eigenvalues: eigenvalues, sizes and counts."
    "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,2;\njordan(m);"
    => Eager(|call| {
        let blocks = jordan_blocks(call)?;
        let eigenvalues = constants(&*call.ring()?, blocks.iter().map(|block| block.0.clone()));
        Value::list([eigenvalues, Value::intvec(blocks.iter().map(|block| block.1)), Value::intvec(blocks.iter().map(|block| block.2))])
    });
}

fn shape(call: &Call<'_>) -> Outcome<(usize, usize)> {
    match &call.arguments[0] {
        Value::Span(span) => Ok((span.rank.max(1), span.polys.len())),
        Value::Vector(vector) => Ok((vector.rank(), 1)),
        Value::Operators(_, operators) => Ok((1, operators.len())),
        Value::IntVec(_) | Value::IntMat(_) => {
            call.arguments[0].to_intmat().map(|matrix| (matrix.rows(), matrix.columns()))
        }
        _ => call.matrix(0).map(|matrix| (matrix.rows(), matrix.columns())),
    }
}

fn square<E: Clone>(matrix: &Matrix<E>) -> Outcome<Vec<Vec<E>>> {
    if matrix.rows() != matrix.columns() {
        return Err(Fault::new(format!(
            "the matrix must be square, and this one is {}x{}",
            matrix.rows(),
            matrix.columns()
        )));
    }
    Ok((0..matrix.rows()).map(|i| matrix.row(i).to_vec()).collect())
}

/// A function of a square matrix of polynomials, or of integers, which need no ring.
fn of_square(call: &Call<'_>, function: fn(&GroundRing, Vec<Vec<Polynomial>>) -> Polynomial) -> Outcome<Value> {
    let Value::IntMat(matrix) = &call.arguments[0] else {
        return Ok(Value::poly(function(&call.ring()?.polys, square(&*call.matrix(0)?)?)));
    };
    let ring = GroundRing::new(&Ground::rationals(&call.interpreter.control), MonomialOrder::global_degree(1));
    Ok(Value::Int(
        constant_of(&function(&ring, square(&matrix.map(|entry| ring.constant(entry.clone().into())))?))?.floor(),
    ))
}

fn constant_matrix(call: &Call<'_>) -> Outcome<Matrix<Rational>> {
    let rows = square(&*call.matrix(0)?)?;
    Ok(Matrix::from_entries(rows.len(), rows.len(), rows.iter().flatten().map(constant_of).collect::<Outcome<_>>()?))
}

fn inverse(call: &mut Call<'_>) -> Outcome<Value> {
    let ring = &call.ring()?.polys;
    let inverse = match constant_matrix(call) {
        Ok(matrix) => matrix.inverse(&ring.field).map(|inverse| inverse.map(|entry| ring.constant(entry.clone()))),
        Err(_) => match ring
            .adjugate(square(&*call.matrix(0)?)?)
            .filter(|(determinant, _)| determinant.terms()[0].0.is_constant())
        {
            None => None,
            Some((unit, adjugate)) => {
                let unit = constant_of(&unit)
                    .map_err(|_| Fault::new("the inverse is a matrix of power series, not of polynomials"))?;
                Some(
                    Matrix::from_rows(adjugate.len(), &adjugate).map(|entry| ring.scale(entry, &ring.field.inv(&unit))),
                )
            }
        },
    };
    if inverse.is_none() {
        call.interpreter.warn_once("the matrix is not invertible, so inverse gives 0, as in Singular");
    }
    Ok(Value::matrix(inverse.unwrap_or_else(|| Matrix::from_rows(0, &[]))))
}

fn irrational() -> Fault {
    Fault::new("eigenvalues outside the coefficient field are not supported")
}

fn eigenvalues(call: &mut Call<'_>) -> Outcome<Value> {
    let ring = &call.ring()?.polys;
    let mut rest = characteristic_polynomial(&ring.field, &constant_matrix(call)?);
    let mut roots = ring.field.rational_roots(&rest);
    roots.sort();
    let mut counts: Vec<usize> =
        roots.iter().map(|root| univariate::remove_root(&ring.field, &mut rest, root)).collect();
    let mut factors: Vec<Polynomial> = roots.into_iter().map(|root| ring.constant(root)).collect();
    if rest.len() > 1 {
        // Without a root, a polynomial of degree 2 or 3 is irreducible.
        let factor = (ring.field.characteristic() == 0).then(|| univariate::squarefree_part(&ring.field, &rest));
        let factor = factor.filter(|factor| factor.len() <= 4).ok_or_else(irrational)?;
        counts.push((rest.len() - 1) / (factor.len() - 1));
        let monic = ring.collect((0..).map(|exponent| Monomial::power(ring.variables(), 0, exponent)).zip(factor));
        factors.push(ring.scale(&monic, &ring.normalizer(&Rational::ONE, [&monic])));
    }
    Value::list([Value::ideal(factors), Value::intvec(counts)])
}

/// The matrix of blocks, each given by eigenvalue, size and count. As in Singular, the ones stand below the diagonal.
pub(super) fn jordan_matrix(call: &Call<'_>, blocks: &[(Rational, usize, usize)]) -> Outcome<Value> {
    let size = blocks.iter().map(|(_, length, count)| length * count).fold(0, usize::saturating_add);
    let diagonal = blocks
        .iter()
        .flat_map(|(eigenvalue, length, count)| (0..length * count).map(move |i| (eigenvalue, i % length)));
    let entries = diagonal.enumerate().flat_map(|(row, (eigenvalue, within))| {
        [(row, row, eigenvalue.clone())].into_iter().chain((within > 0).then(|| (row, row - 1, Rational::ONE)))
    });
    sparse_matrix(call, size, size, entries)
}

/// Eigenvalue, size and count, ascending.
fn jordan_blocks(call: &Call<'_>) -> Outcome<Vec<(Rational, usize, usize)>> {
    let field = &call.ring()?.polys.field;
    let eigenspaces = Eigenspaces::new(field, &constant_matrix(call)?).ok_or_else(irrational)?;
    let mut blocks = Vec::new();
    for (eigenvalue, columns) in &eigenspaces.spaces {
        blocks.extend(
            eigenspaces.blocks(field, columns).into_iter().map(|(size, count)| (eigenvalue.clone(), size, count)),
        );
    }
    blocks.sort();
    Ok(blocks)
}
