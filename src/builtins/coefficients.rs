//! Polynomials as combinations of monomials in some of their variables.

use super::shapes::{assign_back, from_columns};
use crate::arith::Field;
use crate::lang::Function::{Eager, Lazy};
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::{GroundRing, Monomial, Polynomial};

super::builtins! {
    "coeffs" ["coeffs(ideal, variable)", "coeffs(ideal, variable, matrix powers)", "coeffs(ideal, ideal monomials)", "coeffs(ideal, ideal monomials, product of variables)"]
    "A column for each generator: its coefficients at the powers 0, 1, 2, ... of a variable, or at the given monomials. For a module, the components follow one another. The variable `powers` receives the row of powers."
    "ring R = 0,(x,y),dp;\nprint(coeffs(x2y+3y+x,x));"
    => Lazy(|call| {
        call.arguments = call.interpreter.values(call.syntax)?;
        if call.arguments.get(1).is_some_and(|second| second.kind() == Type::Ideal) { at_monomials(call) } else { at_powers(call) }
    });

    "coef" ["coef(poly, product of variables)", "coef(ideal, product of variables)"]
    "A row of the monomials in these variables that occur, and for each generator a row of their coefficients."
    "ring R = 0,(x,y,z),dp;\nprint(coef(x2y+3xyz+xy,xy));"
    => Eager(occurring);
}

fn product_of_variables(call: &Call<'_>, index: usize) -> Outcome<Monomial> {
    call.read(index, |value| match call.algebra().poly(value)?.terms() {
        [(monomial, _)] => Ok(monomial.clone()),
        _ => Err(Fault::new("expected a product of variables")),
    })
}

/// The factor of a monomial in the variables of `chosen`.
fn part(monomial: &Monomial, chosen: &Monomial) -> Monomial {
    monomial
        .exponents()
        .iter()
        .zip(chosen.exponents())
        .map(|(&exponent, &wanted)| if wanted > 0 { exponent } else { 0 })
        .collect()
}

/// The coefficient of a monomial in the chosen variables, which is a polynomial in the others.
fn coefficient(ring: &GroundRing, poly: &Polynomial, monomial: &Monomial, chosen: &Monomial) -> Polynomial {
    let matching = poly.terms().iter().filter(|(term, _)| part(term, chosen) == *monomial);
    ring.collect(matching.map(|(term, c)| (term.div(monomial), c.clone())))
}

fn at_monomials(call: &Call<'_>) -> Outcome<Value> {
    let (ring, polys, basis) = (&call.ring()?.polys, &call.ideal(0)?.polys, &call.ideal(1)?.polys);
    let chosen =
        if call.has(2) { product_of_variables(call, 2)? } else { std::iter::repeat_n(1, ring.variables()).collect() };
    crate::memory::claim::<Polynomial>(basis.len() * polys.len());
    let entry = |i: usize, j: usize| {
        call.interpreter.control.check();
        let scaled = |(monomial, c): &(Monomial, _)| {
            ring.scale(&coefficient(ring, &polys[j], monomial, &chosen), &ring.field.inv(c))
        };
        basis[i].lead().map(scaled).unwrap_or_default()
    };
    Ok(Value::matrix(Matrix::from_fn(basis.len(), polys.len(), entry)))
}

fn at_powers(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, variable, matrix) = (&call.ring()?.polys, call.variable(1)?, call.matrix(0)?);
    let powers = matrix.entries().iter().map(|poly| poly.degree_in(variable) as usize + 1).max().unwrap_or(1);
    crate::memory::claim::<Polynomial>(powers.saturating_mul(matrix.entries().len()));
    if call.has(2) {
        let power = |exponent: usize| ring.monomial(Monomial::power(ring.variables(), variable, exponent as u32));
        let entry = |i: usize, j: usize| if j / powers == i { power(j % powers) } else { Polynomial::zero() };
        assign_back(call, 2, Value::matrix(Matrix::from_fn(matrix.rows(), matrix.rows() * powers, entry)))?;
    }
    let parts = matrix.map(|poly| ring.coefficients_in(poly, variable));
    let entry = |i: usize, j: usize| parts[(i / powers, j)].get(i % powers).cloned().unwrap_or_default();
    Ok(Value::matrix(Matrix::from_fn(matrix.rows() * powers, matrix.columns(), entry)))
}

fn occurring(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, polys, chosen) = (&call.ring()?.polys, &call.ideal(0)?.polys, product_of_variables(call, 1)?);
    let mut monomials: Vec<Monomial> =
        polys.iter().flat_map(Polynomial::monomials).map(|monomial| part(monomial, &chosen)).collect();
    monomials.resize(monomials.len().max(1), Monomial::one(ring.variables()));
    // Singular begins with the high powers, also under a local ordering.
    monomials.sort_by(|a, b| if ring.order.is_local() { ring.order.compare(a, b) } else { ring.order.compare(b, a) });
    monomials.dedup();
    let column = |monomial: &Monomial| {
        call.interpreter.control.check();
        [ring.monomial(monomial.clone())]
            .into_iter()
            .chain(polys.iter().map(|poly| coefficient(ring, poly, monomial, &chosen)))
            .collect()
    };
    Ok(from_columns(polys.len() + 1, &monomials.iter().map(column).collect::<Vec<_>>()))
}
