//! Matrices, and the linear algebra of constant ones.

use std::rc::Rc;

use super::shapes::{constant_of, constants};
use crate::arith::{Field, Ground, Rational, univariate};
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
    => Eager(|call| call.count(0).and_then(|size| super::shapes::sparse_matrix(call, size, size, (0..size).map(|i| (i, i, Rational::ONE)))));

    "inverse" ["inverse(matrix)"]
    "The inverse of a matrix whose determinant is a nonzero constant."
    "ring R = 0,x,dp;\nmatrix m[2][2] = 2,x,0,1;\nprint(inverse(m));"
    => Eager(inverse);

    "eigenvals" ["eigenvals(matrix)"]
    "The eigenvalues of a constant matrix, ascending, and their multiplicities. One irreducible factor of degree 2 or 3 may be left over; it is given as a polynomial in the first variable."
    "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,1/3;\neigenvals(m);"
    => Eager(eigenvalues);

    "minipoly" ["minipoly(matrix)"]
    "The roots of the minimal polynomial of a constant matrix with rational eigenvalues, and their multiplicities."
    "ring R = 0,x,dp;\nmatrix m[3][3] = 2,1,0, 0,2,0, 0,0,2;\nminipoly(m);"
    => Eager(|call| {
        let blocks = jordan_blocks(call)?;
        let largest: Vec<_> = blocks.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last).collect();
        Value::list([constants(&*call.ring()?, largest.iter().map(|block| block.0.clone())), Value::intvec(largest.iter().map(|block| block.1))])
    });

    "jordan" ["jordan(matrix)"]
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
    let (ring, singular) =
        (&call.ring()?.polys, || Fault::new("the matrix is not invertible: its determinant is zero"));
    if let Ok(matrix) = constant_matrix(call) {
        return Ok(Value::matrix(
            matrix.inverse(&ring.field).ok_or_else(singular)?.map(|entry| ring.constant(entry.clone())),
        ));
    }
    let (determinant, adjugate) = ring.adjugate(square(&*call.matrix(0)?)?).ok_or_else(singular)?;
    let determinant = constant_of(&determinant)
        .map_err(|_| Fault::new("the inverse is not polynomial: the determinant is not constant"))?;
    Ok(Value::matrix(
        Matrix::from_rows(adjugate.len(), &adjugate).map(|entry| ring.scale(entry, &ring.field.inv(&determinant))),
    ))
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
        factors.push(ring.primitive(
            &ring.collect((0..).map(|exponent| Monomial::power(ring.variables(), 0, exponent)).zip(factor)),
        ));
    }
    Value::list([Value::ideal(factors), Value::intvec(counts)])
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
