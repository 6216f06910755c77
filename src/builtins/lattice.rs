//! The Brieskorn lattice in the form that Singular's `gmssing.lib` gives it.

use std::rc::Rc;

use super::shapes::{from_columns, standard};
use crate::arith::Field;
use crate::family::{Family, Parts};
use crate::lang::Function::Eager;
use crate::lang::value::{Ring, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::poly::Polynomial;

super::builtins! {
    "gmsring" ["gmsring(poly f, string s)"]
    "The ring in s and x of the Brieskorn lattice. It holds gmspoly (f), gmsjacob, gmsstd and gmsmatrix with gmsjacob*gmsmatrix=gmsstd, and the monomial basis gmsbasis. Gmssing::gmsmaxdeg is the largest weight of a variable."
    "ring R = 0,(x,y),ds;\ndef G = gmsring(x5+x2y2+y5,\"s\");\nsetring G;\ngmsstd;"
    => Eager(lattice_ring);

    "gmsnf" ["gmsnf(ideal p, int K)"]
    "The normal forms of p modulo s^(K+1), and what is left of p in the lattice. Reducing the second entry continues the computation."
    "ring R = 0,(x,y),ds;\ndef G = gmsring(x5+x2y2+y5,\"s\");\nsetring G;\ngmsnf(gmspoly*x,2)[1];"
    => Eager(|call| reduce(call, false));

    "gmscoeffs" ["gmscoeffs(ideal p, int K)"]
    "As gmsnf, with the normal forms as the columns of a matrix of coordinates in gmsbasis. What is left is given as p minus its normal form."
    "ring R = 0,(x,y),ds;\ndef G = gmsring(x2+y3,\"s\");\nsetring G;\nprint(gmscoeffs(gmspoly*gmsbasis,1)[1]);"
    => Eager(|call| reduce(call, true));
}

/// The ring of the Brieskorn family of the first argument.
pub(super) fn brieskorn_ring(call: &mut Call<'_>, parameter: &str, from_gmsring: bool) -> Outcome<Rc<Ring>> {
    let ring = call.ring()?;
    let (base, fibre) = (ring.base(), ring.base().local_fibre()?);
    if !parameter.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@') || base.variable_index(parameter).is_some()
    {
        return Err(Fault::new(format!("`{parameter}` cannot name the parameter"))
            .with_help("give a name that is not a variable of the ring, as in brieskorn(f,\"u\")"));
    }
    // Over ℚ the germ names whatever is wrong with f. Over ℤ/p this is just a family.
    if fibre.field.characteristic() == 0 || from_gmsring {
        call.germ(0)?.milnor_number()?;
    }
    let f = fibre.sum([base.adopt(&*call.poly(0)?, &ring)?]);
    Ring::of_family(&[parameter.to_owned()], Family::brieskorn(&fibre, &f, call.mode())?, base, from_gmsring)
}

fn lattice_ring(call: &mut Call<'_>) -> Outcome<Value> {
    let ring = brieskorn_ring(call, &call.text(1)?, true)?;
    let family = ring.family().expect("it was made from a family");
    let extend = |polys: &[Polynomial]| -> Vec<Polynomial> { polys.iter().map(|poly| family.extend(poly)).collect() };
    let f = family.extend(family.germ.as_ref().expect("it was made from a germ"));
    let cofactors: Vec<_> = family.fibre_basis.cofactors.iter().map(|column| extend(column)).collect();
    for (name, value) in [
        ("gmsjacob", Value::ideal(family.ring.gradient(&f).split_off(1))),
        ("gmspoly", Value::poly(f)),
        ("gmsstd", standard(extend(&family.fibre_basis.elements), 0)),
        ("gmsmatrix", from_columns(family.operators.len(), &cofactors)),
        ("gmsbasis", Value::ideal(family.extended_basis())),
    ] {
        call.interpreter.define_global(name, value, Some(&ring));
    }
    call.interpreter.define_global("gmsmaxdeg", Value::int(family.heaviest_weight()), None);
    Ok(Value::Ring(ring))
}

fn reduce(call: &mut Call<'_>, as_matrix: bool) -> Outcome<Value> {
    let ring = call.ring()?;
    let outside = || {
        Fault::new("this needs the ring of a Brieskorn lattice")
            .with_help("write `def G = gmsring(f,\"s\"); setring G;` first")
    };
    let family = ring.family().filter(|family| family.germ.is_some()).ok_or_else(outside)?;
    let (polys, order) = (&call.ideal(0)?.polys, (call.int(1)? + 1).max(0) as usize);
    if !as_matrix {
        let results = family.normal_forms(polys, order, Parts::Rest, call.mode())?;
        let (remainders, rests) = results.into_iter().map(|result| (result.remainder, result.rest)).unzip();
        return Value::list([Value::ideal(remainders), Value::ideal(rests)]);
    }
    // The difference stands for the same class as the rest of gmsnf, and costs far less.
    let coordinates = family.coordinates(polys, order, call.mode())?;
    let differences = polys
        .iter()
        .zip(family.combinations(&coordinates))
        .map(|(poly, reduced)| ring.polys.sub(poly.clone(), &reduced));
    let rests = Value::ideal(differences.collect());
    Value::list([Value::matrix(coordinates), rests])
}
