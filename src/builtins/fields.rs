//! The coefficient field: its parameters, and fractions in it.

use algebra::arith::Field;
use algebra::field::Number;

use crate::lang::builtin::{AnyRing, Container, Element, structural, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[PAR, NPARS, PARSTR, MINPOLY, NUMERATOR, DENOMINATOR, CLEARDENOM, CONTENT];

fn parameter_index(ring: &Ring, number: i64) -> Outcome<usize> {
    let count = ring.parameters.len();
    let within = usize::try_from(number - 1).ok().filter(|&index| index < count);
    within.ok_or_else(|| Fault::new(format!("the index {number} is out of range: the ring has {count} parameter(s)")))
}

const PAR: Builtin = Builtin {
    name: "par",
    signatures: &["par(int i)"],
    summary: "The i-th parameter of the coefficient field, as a number.",
    example: "ring R = (0,a,b),(x,y),ds;\npar(2);",
    functions: &[&typed(parameter)],
};

fn parameter(ring: &Ring, number: i64) -> Outcome<Number> {
    Ok(ring.polys.field.generators().swap_remove(parameter_index(ring, number)?))
}

const NPARS: Builtin = Builtin {
    name: "npars",
    signatures: &["npars(ring)"],
    summary: "The number of parameters.",
    example: "ring R = (0,a,b),(x,y),ds;\nnpars(R);",
    functions: &[&typed(parameter_count)],
};

fn parameter_count(ring: AnyRing) -> usize {
    ring.parameters.len()
}

const PARSTR: Builtin = Builtin {
    name: "parstr",
    signatures: &["parstr(ring)", "parstr(int i)", "parstr(ring, int i)"],
    summary: "The names of the parameters, or of one.",
    example: "ring R = (0,a,b),(x,y),ds;\nparstr(R);",
    functions: &[&typed(parameter_name), &typed(parameter_names)],
};

fn parameter_name(ring: &Ring, number: i64) -> Outcome<String> {
    Ok(ring.parameters[parameter_index(ring, number)?].clone())
}

fn parameter_names(ring: AnyRing, number: Option<i64>) -> Outcome<String> {
    number.map_or_else(|| Ok(ring.parameters.join(",")), |number| parameter_name(&ring, number))
}

const MINPOLY: Builtin = Builtin {
    name: "minpoly",
    signatures: &["minpoly = irreducible polynomial in the parameter;", "minpoly"],
    summary: "Makes the only parameter of the ring algebraic. The objects of the ring are reduced. When it is read, it \
              is the minimal polynomial, or 0 if there is none.",
    example: "ring R = (0,i),(x,y),ds;\nminpoly = i2+1;\n1/(2+i);",
    functions: &[],
};

const NUMERATOR: Builtin = Builtin {
    name: "numerator",
    signatures: &["numerator(number)"],
    summary: "The numerator in lowest terms. An irrational algebraic number is its own numerator.",
    example: "ring R = (0,a),x,dp;\nnumerator(-6/8), numerator(a/2+1/a);",
    functions: &[&typed(numerator)],
};

fn numerator(ring: &Ring, number: Number) -> Number {
    let [numerator, _] = ring.polys.field.numerator_and_denominator(&number);
    numerator
}

const DENOMINATOR: Builtin = Builtin {
    name: "denominator",
    signatures: &["denominator(number)"],
    summary: "The denominator in lowest terms, with a positive leading coefficient.",
    example: "ring R = (0,a),x,dp;\ndenominator(-6/8), denominator(a/2+1/a);",
    functions: &[&typed(denominator)],
};

fn denominator(ring: &Ring, number: Number) -> Number {
    let [_, denominator] = ring.polys.field.numerator_and_denominator(&number);
    denominator
}

const CLEARDENOM: Builtin = Builtin {
    name: "cleardenom",
    signatures: &["cleardenom(poly)", "cleardenom(vector)", "cleardenom(ideal)"],
    summary: "The multiple without denominators and common factors in its coefficients. Over a finite field it is \
              monic.",
    example: "ring R = (0,a,b),(x,y),dp;\ncleardenom(x/a+y/(2b));",
    functions: &[&structural(primitive)],
};

fn primitive(ring: &Ring, given: Container) -> Outcome<Data> {
    given.map(|poly| ring.polys.primitive(poly))
}

const CONTENT: Builtin = Builtin {
    name: "content",
    signatures: &["content(poly)", "content(vector)"],
    summary: "The number that cleardenom divides by; 1 for zero.",
    example: "ring R = (0,a),(x,y),dp;\ncontent(2a*x+4a2*y);",
    functions: &[&structural(content)],
};

fn content(ring: &Ring, poly: Element) -> Number {
    let polys = &ring.polys;
    poly.lead().map_or(Number::ONE, |(_, lead)| polys.field.inv(&polys.normalizer(lead, [&*poly])))
}
