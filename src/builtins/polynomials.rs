//! The parts of a polynomial, calculus, and a little arithmetic.

use dashu_base::Gcd;

use super::shapes::entrywise;
use crate::arith::{Integer, Rational, content};
use crate::invariants::quasihomogeneous_weights;
use crate::lang::Function::Eager;
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::{Monomial, Poly, Polynomial};

super::builtins! {
    "lead" ["lead(poly)", "lead(vector)", "lead(ideal)", "lead(module)"]
    "The leading term."
    "ring R = 0,(x,y),ds;\nlead(x5+3x2y2);"
    => Eager(|call| entrywise(call, |poly| Ok(Poly::from_sorted(poly.lead().cloned().into_iter().collect()))));

    "leadmonom" ["leadmonom(poly)", "leadmonom(vector)"]
    "The leading monomial."
    "ring R = 0,(x,y),ds;\nleadmonom(x5+3x2y2);"
    => Eager(|call| entrywise(call, |poly| Ok(Poly::from_sorted(poly.lead_monomial().map(|lead| (lead.clone(), Rational::ONE)).into_iter().collect()))));

    "leadcoef" ["leadcoef(poly)", "leadcoef(vector)"]
    "The leading coefficient."
    "ring R = 0,(x,y),ds;\nleadcoef(x5+3x2y2);"
    => Eager(|call| Ok(Value::Number(element(call)?.coefficients().next().cloned().unwrap_or_default())));

    "leadexp" ["leadexp(poly)", "leadexp(vector)"]
    "The exponents of the leading monomial, and for a vector its component."
    "ring R = 0,(x,y),ds;\nleadexp(x5+3x2y2);"
    => Eager(|call| {
        let lead = element(call)?.lead_monomial().cloned().unwrap_or(Monomial::one(call.ring()?.names.len()));
        Ok(Value::intvec(lead.exponents().iter().copied().chain((call.arguments[0].kind() == Type::Vector).then_some(lead.component))))
    });

    "deg" ["deg(poly)", "deg(poly, intvec weights)", "deg(ideal)"]
    "The largest degree of a term under the weights of the ring, or the given ones; -1 for zero."
    "ring R = 0,(x,y),ws(2,3);\ndeg(x+y3), deg(x+y3,intvec(1,1));"
    => Eager(|call| {
        let weights = if call.has(1) { call.weights(1)? } else { call.ring()?.polys.order.weights().to_vec() };
        Ok(Value::int(call.span(0)?.polys.iter().filter_map(|poly| poly.degree(&weights)).max().unwrap_or(-1)))
    });

    "ord" ["ord(poly)", "ord(vector)"]
    "The weighted degree of the leading monomial; -1 for zero."
    "ring R = 0,(x,y),ds;\nord(x5+3x2y2);"
    => Eager(|call| call.ring().and_then(|ring| Ok(Value::int(element(call)?.lead_monomial().map_or(-1, |lead| ring.polys.order.degree(lead))))));

    "jet" ["jet(poly, int degree)", "jet(poly, int degree, intvec weights)", "jet(poly, poly unit, int degree)", "jet(ideal, matrix units, int degree)"]
    "The terms up to a degree, also of a vector, ideal, module or matrix; or those of the power series of a quotient by units."
    "ring R = 0,(x,y),ds;\njet(x5+x2y2+y5,4);"
    => Eager(|call| {
        if call.has(2) && call.arguments[2].kind() == Type::Int && call.arguments[1].kind() != Type::Int {
            return series_quotient(call, &call.arguments[0], &call.arguments[1], call.int(2)?);
        }
        let (degree, weights) = (call.int(1)?, if call.has(2) { call.weights(2)? } else { vec![1; call.ring()?.names.len()] });
        entrywise(call, |poly| Ok(poly.filter(|monomial| monomial.weighted_degree(&weights) <= degree)))
    });

    "diff" ["diff(poly, variable)", "diff(ideal operators, ideal)"]
    "The partial derivative, also of a vector, ideal, module or matrix. For two ideals, the matrix of the first, read as derivatives, applied to the second."
    "ring R = 0,(x,y),ds;\ndiff(x5+x2y2+y5,x);"
    => Eager(differentiate);

    "jacob" ["jacob(poly)", "jacob(ideal)"]
    "The ideal of the partial derivatives, or the Jacobian matrix of an ideal."
    "ring R = 0,(x,y),ds;\njacob(x5+x2y2+y5);"
    => Eager(|call| {
        let ring = call.ring()?;
        let mut gradients: Vec<_> = call.ideal(0)?.polys.iter().map(|poly| ring.polys.gradient(poly)).collect();
        let is_ideal = matches!(call.arguments[0], Value::Span(_) | Value::Matrix(_));
        Ok(if is_ideal { Value::matrix(Matrix::from_rows(ring.names.len(), &gradients)) } else { Value::ideal(gradients.remove(0)) })
    });

    "subst" ["subst(poly, variable, poly)", "subst(poly, variable, poly, …)"]
    "Substitutes for variables, one pair after the other. It also takes a vector, ideal, module or matrix."
    "ring R = 0,(x,y),dp;\nsubst(x2+y3, x, x+y, y, 1);"
    => Eager(|call| {
        let ring = call.ring()?;
        for index in (1..call.arguments.len()).step_by(2) {
            let mut images: Vec<Polynomial> = (0..ring.names.len()).map(|variable| ring.polys.variable(variable)).collect();
            images[call.variable(index)?] = (*call.poly(index + 1)?).clone();
            call.arguments[0] = entrywise(call, |poly| Ok(ring.polys.substitute(poly, &images)))?;
        }
        Ok(call.arguments.swap_remove(0))
    });

    "homog" ["homog(poly)", "homog(ideal)", "homog(poly, variable)", "homog(ideal, variable)"]
    "1 or 0 for whether all generators are homogeneous under the weights of the ring; or their homogenisation by a variable."
    "ring R = 0,(x,y,z),dp;\nhomog(x3+y), homog(x3+y,z);"
    => Eager(homogenize);

    "qhweight" ["qhweight(poly)", "qhweight(ideal)"]
    "The positive weights that make all generators homogeneous, if they are unique up to a factor; else zeros."
    "ring R = 0,(x,y,z),ds;\nqhweight(x3+y4+z5);"
    => Eager(|call| {
        let variables = call.ring()?.names.len();
        let weights = quasihomogeneous_weights(&call.ideal(0)?.polys, variables, &call.interpreter.control);
        Ok(Value::intvec(weights.unwrap_or_else(|| vec![Rational::ZERO; variables]).iter().map(Rational::floor)))
    });

    "gcd" ["gcd(int, int)", "gcd(number, number)", "gcd(poly, poly)"]
    "The greatest common divisor."
    "ring R = 0,(x,y),dp;\ngcd(84,36), gcd(x2-y2,x2+2xy+y2);"
    => Eager(|call| Ok(match call.arguments.as_slice() {
        [Value::Int(a), Value::Int(b)] => Value::Int(integer_gcd(a, b)),
        [Value::Int(a) | Value::BigInt(a), Value::Int(b) | Value::BigInt(b)] => Value::BigInt(integer_gcd(a, b)),
        [Value::Poly(_), _] | [_, Value::Poly(_)] => Value::poly(call.ring()?.polys.gcd(&*call.poly(0)?, &*call.poly(1)?)),
        _ => Value::Number(Some([number(call, 0)?, number(call, 1)?]).filter(|pair| pair.iter().all(Rational::is_int)).map_or(Rational::ONE, |pair| content(&pair))),
    }));

    "numerator" ["numerator(number)"]
    "The numerator in lowest terms."
    "ring R = 0,x,dp;\nnumerator(-6/8);"
    => Eager(|call| Ok(Value::Number(number(call, 0)?.into_parts().0.into())));

    "denominator" ["denominator(number)"]
    "The positive denominator in lowest terms."
    "ring R = 0,x,dp;\ndenominator(-6/8);"
    => Eager(|call| Ok(Value::Number(number(call, 0)?.into_parts().1.into())));
}

fn number(call: &Call<'_>, index: usize) -> Outcome<Rational> {
    call.read(index, |value| call.algebra().number(value))
}

/// The first argument, a polynomial or a vector.
fn element(call: &Call<'_>) -> Outcome<std::rc::Rc<Polynomial>> {
    if let Value::Vector(vector) = &call.arguments[0] { Ok(vector.clone()) } else { call.poly(0) }
}

fn integer_gcd(a: &Integer, b: &Integer) -> Integer {
    if a.is_zero() && b.is_zero() { Integer::ZERO } else { a.gcd(b).into() }
}

fn differentiate(call: &mut Call<'_>) -> Outcome<Value> {
    let polys = &call.ring()?.polys;
    if call.arguments[1].kind() != Type::Ideal {
        let variable = call.variable(1)?;
        return entrywise(call, |poly| Ok(polys.derivative(poly, variable)));
    }
    let (operators, targets) = (&call.ideal(0)?.polys, &call.ideal(1)?.polys);
    let by_term = |target: &Polynomial, (monomial, coefficient): &(Monomial, Rational)| {
        let orders = monomial
            .support()
            .flat_map(|v| std::iter::repeat_n(v, monomial.exponents()[v].min(target.degree_in(v) + 1) as usize));
        polys.scale(
            &orders.fold(target.clone(), |derivative, variable| polys.derivative(&derivative, variable)),
            coefficient,
        )
    };
    crate::memory::claim::<Polynomial>(operators.len() * targets.len());
    Ok(Value::matrix(Matrix::from_fn(operators.len(), targets.len(), |i, j| {
        polys.sum(operators[i].terms().iter().map(|term| by_term(&targets[j], term)))
    })))
}

/// Each generator or column of `value` divided by the unit on the diagonal of `units`, as a power series up to a degree.
pub(super) fn series_quotient(call: &Call<'_>, value: &Value, units: &Value, degree: i64) -> Outcome<Value> {
    let (algebra, polys) = (call.algebra(), &call.ring()?.polys);
    let (units, span) = (algebra.matrix(units)?, algebra.span(value)?);
    if (units.rows(), units.columns()) != (span.polys.len(), span.polys.len()) {
        return Err(Fault::new("expected one unit for each generator, on the diagonal of a matrix"));
    }
    let divide = |(j, poly)| {
        polys.series_quotient(poly, &units[(j, j)], degree).ok_or_else(|| Fault::new("a unit needs a constant term"))
    };
    let mut quotients = span.polys.iter().enumerate().map(divide).collect::<Outcome<Vec<_>>>()?;
    match value.kind() {
        Type::Ideal | Type::Module | Type::Matrix => {
            algebra.collect(value.kind(), vec![Value::span(quotients, span.rank)])
        }
        _ => Ok(Value::element(quotients.remove(0), span.rank > 0)),
    }
}

fn homogenize(call: &mut Call<'_>) -> Outcome<Value> {
    let polys = &call.ring()?.polys;
    let deficit = |poly: &Polynomial, monomial: &Monomial| {
        poly.degree(polys.order.weights()).unwrap_or(0) - polys.order.degree(monomial)
    };
    if !call.has(1) {
        return Ok(Value::truth(
            call.span(0)?.polys.iter().all(|poly| poly.monomials().all(|monomial| deficit(poly, monomial) == 0)),
        ));
    }
    let variable = call.variable(1)?;
    if polys.order.weights()[variable] != 1 {
        return Err(Fault::new("the homogenising variable must have weight 1"));
    }
    let power =
        |exponent: i64| Monomial::power(polys.variables(), variable, u32::try_from(exponent).unwrap_or(u32::MAX));
    entrywise(call, |poly| {
        Ok(polys.collect(
            poly.terms().iter().map(|(monomial, c)| (monomial.mul(&power(deficit(poly, monomial))), c.clone())),
        ))
    })
}
