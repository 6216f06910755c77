//! Derivatives, jets and substitution.

use algebra::field::{Number, Polynomial};
use algebra::linalg::Matrix;
use algebra::memory;
use algebra::poly::Monomial;
use singularity::invariants::determining_jet;
use singularity::notation::{self, Declarations};

use crate::lang::builtin::{
    Call, Container, ExactSpan, FromData, Int, Poly, Polys, Rest, Text, Variable, Weights, structural, typed,
};
use crate::lang::value::{Algebra, Data, Ring, Structure, Type};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[JET, SERIES, DIFF, JACOB, SUBST];

const JET: Builtin = Builtin {
    name: "jet",
    signatures: &[
        "jet(poly, int degree)",
        "jet(poly, int degree, intvec weights)",
        "jet(poly, poly unit, int degree)",
        "jet(ideal, matrix units, int degree)",
    ],
    summary: "The terms up to a degree, also of a vector, ideal, module or matrix; or those of the power series of \
              a quotient by units.",
    example: "ring R = 0,(x,y),ds;\njet(x5+x2y2+y5,4);",
    functions: &[&structural(jet), &typed(series_quotient), &structural(jet_of_constant_degree)],
};

fn jet(ring: &Ring, given: Container, Int(degree): Int, weights: Option<Weights>) -> Outcome<Data> {
    let weights = weights.map_or_else(|| vec![1; ring.names.len()], |weights| weights.0);
    given.map(|poly| poly.filter(|monomial| monomial.weighted_degree(&weights) <= degree))
}

/// The degree is a bigint, a number or a constant polynomial.
fn jet_of_constant_degree(ring: &Ring, given: Container, degree: i64, weights: Option<Weights>) -> Outcome<Data> {
    jet(ring, given, Int(degree), weights)
}

/// Each generator or column divided by the unit on the diagonal of `units`, as a power series up to a degree.
pub(super) fn series_quotient(call: &Call<'_>, given: Data, units: Data, Int(degree): Int) -> Outcome<Data> {
    let algebra = call.algebra();
    let ring = &algebra.ring()?.polys;
    let units = algebra.matrix(&units)?;
    let span = algebra.span(&given)?;
    if (units.rows(), units.columns()) != (span.polys.len(), span.polys.len()) {
        return Err(Fault::new("expected one unit for each generator, on the diagonal of a matrix"));
    }
    let divide = |(j, poly)| {
        ring.series_quotient(poly, &units[(j, j)], degree).ok_or_else(|| Fault::new("a unit needs a constant term"))
    };
    let mut quotients = memory::try_collect(span.polys.iter().enumerate().map(divide))?;
    match given.kind() {
        kind @ (Type::Ideal | Type::Module | Type::Matrix) => {
            algebra.collect(kind, vec![Data::span(quotients, span.rank)])
        }
        _ => Ok(Data::element(quotients.remove(0), span.rank > 0)),
    }
}

const SERIES: Builtin = Builtin {
    name: "series",
    signatures: &["series(string f)", "series(string f, int order)"],
    summary: "The jet of a power series that determines its singularity at the origin, or the jet of the given order. \
              It is written as for `bl info`, in the variables and parameters of the ring. The determining jet has \
              the b-function and the spectrum of the series, but its Hodge ideals and good basis need a higher order.",
    example: "ring R = 0,(x,y),ds;\nseries(\"(y-sin(x))*(y-x+x^3/6)\");\nseries(\"exp(x)/(1-y)\", 2);",
    functions: &[&typed(series)],
};

fn series(call: &mut Call<'_>, Text(written): Text, order: Option<usize>) -> Outcome<Data> {
    call.in_base(&Polynomial::zero())?;
    let ring = call.ring()?;
    let base = ring.base();
    let variables = Some(base.names.clone());
    let declarations = Declarations { variables, parameters: base.parameters.clone(), minimal_polynomial: None };
    let text = notation::Text::parse(&written, &declarations)?;
    let mut expansion = text.expansion_over(base.names.clone(), &base.polys.field)?;
    let jet = match order.map(|order| order as i64) {
        Some(order) => expansion.jet(order)?.polynomial.filter(|monomial| monomial.degree() <= order),
        None => {
            let jet = determining_jet(&mut expansion, true, call.mode())?;
            if jet.order.is_some() {
                call.interpreter.warn_once(
                    "series gives a jet that has the type of the series, but not its Hodge ideals or its good basis; \
                     for those, give a higher order or use `bl info --hodge`",
                );
            }
            jet.polynomial
        }
    };
    call.algebra().bring(Data::poly(base.polys.sum([jet])), base)
}

const DIFF: Builtin = Builtin {
    name: "diff",
    signatures: &["diff(poly, variable)", "diff(number, parameter)", "diff(ideal operators, ideal)"],
    summary: "The partial derivative, also of a vector, ideal, module or matrix. For two ideals, the matrix of the \
              first, read as derivatives, applied to the second.",
    example: "ring R = 0,(x,y),ds;\ndiff(x5+x2y2+y5,x);",
    functions: &[&typed(apply_derivatives), &structural(derivative)],
};

fn derivative(call: &Call<'_>, given: Data, Symbol(index): Symbol) -> Outcome<Data> {
    let ring = call.ring()?;
    let container = Container::from_data(&given, call.algebra()).map_err(|fault| call.blame(0, fault))?;
    let Some(parameter) = index.checked_sub(ring.names.len()) else {
        return container.map(|poly| ring.polys.derivative(poly, index));
    };
    let field = &ring.polys.field;
    if field.parameters().is_empty() {
        return Err(call.blame(1, Fault::new("there is no derivative by an algebraic number")));
    }
    if let Data::Number(number) = &given {
        return Ok(Data::Number(field.derivative(number, parameter)));
    }
    let by_parameter =
        |(monomial, coefficient): &(Monomial, Number)| (monomial.clone(), field.derivative(coefficient, parameter));
    container.map(|poly| ring.polys.collect(poly.terms().iter().map(by_parameter)))
}

fn apply_derivatives(ring: &Ring, operators: Polys, ExactSpan(targets): ExactSpan) -> Outcome<Matrix<Polynomial>> {
    if targets.rank > 0 {
        return Err(Data::Span(targets).mismatch(Type::Ideal));
    }
    let polys = &ring.polys;
    let by_term = |target: &Polynomial, (monomial, coefficient): &(Monomial, Number)| {
        let order = |variable: usize| monomial.exponents()[variable].min(target.degree_in(variable) + 1) as usize;
        let variables = monomial.support().flat_map(|variable| std::iter::repeat_n(variable, order(variable)));
        let derivative = variables.fold(target.clone(), |derivative, variable| polys.derivative(&derivative, variable));
        polys.scale(&derivative, coefficient)
    };
    Ok(Matrix::from_fn(operators.polys.len(), targets.polys.len(), |i, j| {
        polys.sum(operators.polys[i].terms().iter().map(|term| by_term(&targets.polys[j], term)))
    }))
}

const JACOB: Builtin = Builtin {
    name: "jacob",
    signatures: &["jacob(poly)", "jacob(ideal)"],
    summary: "The ideal of the partial derivatives, or the Jacobian matrix of an ideal.",
    example: "ring R = 0,(x,y),ds;\njacob(x5+x2y2+y5);",
    functions: &[&structural(jacobian)],
};

fn jacobian(call: &Call<'_>, given: Data) -> Outcome<Data> {
    let ring = &call.ring()?.polys;
    let ideal = call.algebra().ideal(&given).map_err(|fault| call.blame(0, fault))?;
    Ok(match given {
        Data::Span(_) | Data::Matrix(_) => {
            Data::matrix(Matrix::from_fn(ideal.polys.len(), ring.variables(), |i, j| {
                ring.derivative(&ideal.polys[i], j)
            }))
        }
        _ => Data::ideal(ring.gradient(&ideal.polys[0])),
    })
}

const SUBST: Builtin = Builtin {
    name: "subst",
    signatures: &["subst(poly, variable, poly)", "subst(poly, variable, poly, …)"],
    summary: "Substitutes for variables or parameters, one pair after the other. It also takes a vector, ideal, \
              module or matrix.",
    example: "ring R = 0,(x,y),dp;\nsubst(x2+y3, x, x+y, y, 1);",
    functions: &[&structural(substitute)],
};

fn substitute(
    call: &Call<'_>,
    mut given: Container,
    variable: Symbol,
    image: Poly,
    Rest(more): Rest<Data>,
) -> Outcome<Data> {
    given.data = substitute_one(call, &given, variable, &image)?;
    for (pair, index) in more.chunks(2).zip((3..).step_by(2)) {
        let variable = Symbol::from_data(&pair[0], call.algebra()).map_err(|fault| call.blame(index, fault))?;
        let image = pair.get(1).ok_or_else(|| call.blame(index, Fault::new("this variable has no image")))?;
        let image = Poly::from_data(image, call.algebra()).map_err(|fault| call.blame(index + 1, fault))?;
        given.data = substitute_one(call, &given, variable, &image)?;
    }
    Ok(given.data)
}

/// A variable or a parameter, by its place among the variables and then the parameters.
struct Symbol(usize);

impl FromData for Symbol {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        let ring = algebra.ring()?;
        let number = algebra.number(data).ok();
        let parameter =
            number.and_then(|number| ring.polys.field.generators().iter().position(|generator| *generator == number));
        match parameter {
            Some(index) => Ok(Self(ring.names.len() + index)),
            None => Variable::from_data(data, algebra).map(|Variable(index)| Self(index)),
        }
    }
}

fn substitute_one(call: &Call<'_>, given: &Container, Symbol(index): Symbol, image: &Polynomial) -> Outcome<Data> {
    let ring = call.ring()?;
    let variable = Some(index).filter(|&index| index < ring.names.len());
    // The parameters of a family commute with everything.
    if let Structure::Operators { weyl, .. } = &ring.structure
        && !image.monomials().flat_map(Monomial::support).chain(variable).all(|symbol| symbol < weyl.parameters)
    {
        call.check_commuting()?;
    }
    let mut substitution =
        ring.map_from(&ring, (0..ring.names.len()).map(|index| ring.polys.variable(index)).collect())?;
    match variable {
        Some(variable) => substitution.variables[variable] = image.clone(),
        None => substitution.generators[index - ring.names.len()] = Some(image.clone()),
    }
    given.data.map_polys(&|poly| Ok(substitution.apply(poly)?), &ring)
}
