//! Formal families of differential operators.

use std::rc::Rc;

use super::lattice::brieskorn_ring;
use super::shapes::{brought_here, from_columns};
use crate::family::{Family, Parts};
use crate::lang::Function::{Eager, Syntax};
use crate::lang::value::{Ring, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::poly::Polynomial;

super::builtins! {
    "family" ["family F = (parameters), (operators);", "family B = brieskorn(f);"]
    "Declares a formal family of differential operators and makes its ring in (s,x) current. Dx is the derivative by x, and Dx*x is x*Dx+1. The objects of the ring beneath stay usable. vdim, kbase and std give mu, m and g of the special fibre."
    "ring R = 0,(x,y),ds;\nfamily F = (s,u), (x3-s*Dx-u, y2-u*x*Dy);\nF;"
    => Syntax;

    "brieskorn" ["brieskorn(poly f)", "brieskorn(poly f, string s)"]
    "The family df/dx_i - s*Dx_i, whose cokernel is the Brieskorn lattice. The parameter is called s unless it is named."
    "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\nB;"
    => Eager(|call| {
        let parameter = if call.has(1) { call.text(1)? } else { "s".into() };
        brieskorn_ring(call, &parameter, false).map(Value::Ring)
    });

    "cofactors" ["cofactors(family F)"]
    "The matrix U with g = f*U, where f are the operators at s=0 and g is std(F)."
    "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\nprint(cofactors(B));"
    => Eager(|call| with_family(call, 0, |family| {
        let columns: Vec<Vec<Polynomial>> = family.fibre_basis.cofactors.iter().map(|column| column.iter().map(|u| family.extend(u)).collect()).collect();
        Ok(from_columns(family.operators.len(), &columns))
    }));

    "partialstd" ["partialstd(family F)"]
    "The partial standard basis G = F*U, as operators in normal order. The result can be indexed and given to apply."
    "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x5+x2y2+y5);\npartialstd(B);"
    => Eager(|call| {
        let home = home(call, 0)?;
        with_family(call, 0, |family| Ok(Value::Operators(home, Rc::new(family.partial_basis.clone()))))
    });

    "apply" ["apply(family F, int i, poly p)", "apply(operators G, int i, poly p)"]
    "The i-th operator applied to p."
    "ring R = 0,(x,y),ds;\nfamily F = (s), (x2-s*Dx*x, y2);\napply(F,1,x3);"
    => Eager(|call| with_family(call, 0, |family| {
        let operators = if let Value::Operators(_, operators) = &call.arguments[0] { operators } else { &family.operators };
        let out_of_range = || Fault::new(format!("the index is out of range: there are {} operators", operators.len()));
        let operator = call.count(1)?.checked_sub(1).and_then(|index| operators.get(index)).ok_or_else(out_of_range)?;
        Ok(Value::poly(family.apply(operator, &poly_at_home(call, 2, 0)?)))
    }));

    "presentation" ["presentation(family F, int K)"]
    "A minimal matrix of relations among the generators kbase(F) of H/<s>^K H, as columns. It is one zero column if there is none."
    "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\nprint(presentation(F,3));"
    => Eager(|call| with_family(call, 0, |family| Ok(Value::matrix(family.presentation(call.count(1)?, call.mode())?))));

    "cokerdim" ["cokerdim(family F, int K)"]
    "The dimension of H/<s>^K H, where H is the cokernel of the family."
    "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\ncokerdim(F,1), cokerdim(F,2), cokerdim(F,3);"
    => Eager(|call| with_family(call, 0, |family| Ok(Value::int(family.cokernel(call.count(1)?, call.mode())?.dimension))));

    "isfree" ["isfree(family F, int K)"]
    "1 if H/<s>^K H is free over the power series in s modulo <s>^K; else 0."
    "ring R = 0,(x,y),ds;\nfamily F = (s), (x2, xy-s, y2);\nisfree(F,1), isfree(F,2);"
    => Eager(|call| with_family(call, 0, |family| Ok(Value::truth(family.cokernel(call.count(1)?, call.mode())?.is_free))));

    "tjet" ["tjet(family B, int K)"]
    "The matrix A of t modulo s^K, for a Brieskorn family: t*m = m*A, where m is kbase(B)."
    "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x2+y3);\nprint(tjet(B,2));"
    => Eager(|call| with_family(call, 0, |family| {
        let matrix = family.matrix_of_t(call.count(1)?, call.mode());
        Ok(Value::matrix(matrix.ok_or_else(|| Fault::new("tjet needs a Brieskorn family, made by brieskorn(f)"))??))
    }));
}

pub(super) fn is_family(value: &Value) -> bool {
    matches!(value, Value::Ring(ring) | Value::Operators(ring, _) if ring.family().is_some())
}

/// The ring of a family argument.
fn home(call: &Call<'_>, index: usize) -> Outcome<Rc<Ring>> {
    match &call.arguments[index] {
        value @ (Value::Ring(ring) | Value::Operators(ring, _)) if is_family(value) => Ok(ring.clone()),
        _ => call.reject(index),
    }
}

fn poly_at_home(call: &Call<'_>, index: usize, family: usize) -> Outcome<Polynomial> {
    home(call, family)?.adopt(&*call.poly(index)?, &*call.ring()?)
}

/// Computes a value in the ring of a family argument, and brings it to the current ring.
pub(super) fn with_family(
    call: &Call<'_>,
    index: usize,
    compute: impl FnOnce(&Family) -> Outcome<Value>,
) -> Outcome<Value> {
    let home = home(call, index)?;
    let value = compute(home.family().expect("its ring has a family"))?;
    if value.needs_ring() { brought_here(call, value, &home) } else { Ok(value) }
}

/// `NF(p,F,K)`.
pub(super) fn normal_form(call: &Call<'_>) -> Outcome<Value> {
    with_family(call, 1, |family| {
        let result =
            family.normal_forms(&[poly_at_home(call, 0, 1)?], call.count(2)?, Parts::All, call.mode())?.remove(0);
        Value::list([Value::poly(result.remainder), Value::ideal(result.quotients), Value::poly(result.rest)])
    })
}
