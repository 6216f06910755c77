//! Rings, and the maps between them.

use crate::arith::Field;
use crate::lang::builtin::{AnyRing, Call, FromData, Quoted, Variable, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};
use crate::poly::Polynomial;

pub const BUILTINS: &[Builtin] = &[VAR, RVAR, NVARS, CHAR, CHARSTR, VARSTR, ORDSTR, IMAP, FETCH];

fn variable_index(ring: &Ring, number: i64) -> Outcome<usize> {
    let count = ring.names.len();
    let within = usize::try_from(number - 1).ok().filter(|&index| index < count);
    within.ok_or_else(|| Fault::new(format!("the index {number} is out of range: the ring has {count} variable(s)")))
}

const VAR: Builtin = Builtin {
    name: "var",
    signatures: &["var(int i)"],
    summary: "The i-th variable of the current ring.",
    example: "ring R = 0,(x,y),ds;\nvar(2);",
    functions: &[&typed(variable)],
};

fn variable(ring: &Ring, number: i64) -> Outcome<Polynomial> {
    Ok(ring.polys.variable(variable_index(ring, number)?))
}

const RVAR: Builtin = Builtin {
    name: "rvar",
    signatures: &["rvar(poly)"],
    summary: "The number of a variable of the ring, or 0 for anything else.",
    example: "ring R = 0,(x,y),ds;\nrvar(y);",
    functions: &[&typed(variable_number)],
};

fn variable_number(call: &Call<'_>, data: Data) -> usize {
    Variable::from_data(&data, call.algebra()).map_or(0, |Variable(index)| index + 1)
}

const NVARS: Builtin = Builtin {
    name: "nvars",
    signatures: &["nvars(ring)"],
    summary: "The number of variables.",
    example: "ring R = 0,(x,y),ds;\nnvars(basering);",
    functions: &[&typed(variable_count)],
};

fn variable_count(ring: AnyRing) -> usize {
    ring.names.len()
}

const CHAR: Builtin = Builtin {
    name: "char",
    signatures: &["char(ring)"],
    summary: "The characteristic.",
    example: "ring R = 7,x,dp;\nchar(R);",
    functions: &[&typed(characteristic)],
};

fn characteristic(ring: AnyRing) -> u64 {
    ring.polys.field.characteristic()
}

const CHARSTR: Builtin = Builtin {
    name: "charstr",
    signatures: &["charstr(ring)"],
    summary: "The name of the coefficient field.",
    example: "ring R = 7,x,dp;\ncharstr(R);",
    functions: &[&typed(field_name)],
};

fn field_name(ring: AnyRing) -> String {
    ring.characteristic_name()
}

const VARSTR: Builtin = Builtin {
    name: "varstr",
    signatures: &["varstr(ring)", "varstr(int i)", "varstr(ring, int i)"],
    summary: "The names of the variables, or of one.",
    example: "ring R = 0,(x(1..3)),ds;\nvarstr(R);",
    functions: &[&typed(variable_name), &typed(variable_names)],
};

fn variable_name(ring: &Ring, number: i64) -> Outcome<String> {
    Ok(ring.names[variable_index(ring, number)?].clone())
}

fn variable_names(ring: AnyRing, number: Option<i64>) -> Outcome<String> {
    number.map_or_else(|| Ok(ring.names.join(",")), |number| variable_name(&ring, number))
}

const ORDSTR: Builtin = Builtin {
    name: "ordstr",
    signatures: &["ordstr(ring)"],
    summary: "The ordering, as it would be declared.",
    example: "ring R = 0,(x,y,z),(dp(1),ds);\nordstr(R);",
    functions: &[&typed(ordering_name)],
};

fn ordering_name(ring: AnyRing) -> String {
    ring.polys.order.to_string()
}

const IMAP: Builtin = Builtin {
    name: "imap",
    signatures: &["imap(ring, name)"],
    summary: "An object of another ring, with each variable sent to its namesake here, or to 0.",
    example: "ring R = 0,(x,y),ds;\npoly f = x2+y3;\nring S = 0,(y,x,z),dp;\nimap(R,f);",
    functions: &[&typed(by_name)],
};

fn by_name(call: &mut Call<'_>, source: AnyRing, object: Quoted) -> Outcome<Data> {
    let targets = call.ring()?.namesakes(&source);
    carry_over(call, &source, object, &targets)
}

const FETCH: Builtin = Builtin {
    name: "fetch",
    signatures: &[
        "fetch(ring, name)",
        "fetch(ring, name, intvec targets)",
        "fetch(ring, name, intvec targets, intvec ignored)",
    ],
    summary: "An object of another ring, with the i-th variable sent to the i-th here, or to number targets[i], or \
              to 0.",
    example: "ring R = 0,(x,y),ds;\npoly f = x2+y3;\nring S = 0,(u,v),dp;\nfetch(R,f);",
    functions: &[&typed(by_position)],
};

fn by_position(
    call: &mut Call<'_>,
    source: AnyRing,
    object: Quoted,
    chosen: Option<Vec<i64>>,
    _: Option<Vec<i64>>,
) -> Outcome<Data> {
    let count = call.ring()?.names.len();
    let target = |i: usize| chosen.as_ref().map_or(Some(i), |chosen| usize::try_from(chosen.get(i)? - 1).ok());
    let targets: Vec<_> = (0..source.names.len()).map(|i| target(i).filter(|&target| target < count)).collect();
    carry_over(call, &source, object, &targets)
}

fn carry_over(call: &mut Call<'_>, source: &AnyRing, object: Quoted, targets: &[Option<usize>]) -> Outcome<Data> {
    let here = call.ring()?;
    here.check_field_of(source)?;
    let expression = object.expression(call);
    let data = call.interpreter.in_ring(&source.0, |interpreter| interpreter.operand(expression))?;
    data.map_polys(&|poly| here.rename(poly, targets), source)
}
