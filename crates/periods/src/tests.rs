use algebra::arith::{Mode, Random};
use algebra::control::Control;
use algebra::field::{Number, Polynomial, PolynomialRing};
use algebra::linalg::Matrix;
use algebra::poly::{Monomial, MonomialOrder};
use singularity::notation::Declarations;
use singularity::report::text::Plain;

use crate::findings::{Answer, Findings, Request};
use crate::lattice::Lattice;

fn ask(text: &str, parameters: &str, request: &Request, mode: Mode) -> Findings {
    let parameters = parameters.split_terminator(',').map(str::to_owned).collect();
    let declarations = Declarations { parameters, ..Declarations::default() };
    request.read(text, &declarations, mode, &Control::default()).unwrap().findings
}

/// The operator, which must be known to be the least.
fn spelled(findings: &Findings) -> String {
    let equation = findings.equation().unwrap();
    assert!(equation.is_least);
    equation.formula(&Plain)
}

fn operator(text: &str, parameters: &str) -> String {
    spelled(&ask(text, parameters, &Request::default(), Mode::Modular))
}

/// The periods are ₂F₁(1/2, 1/2; 1; t), and for Dwork's pencil of degree n the ₙ₋₁Fₙ₋₂(1/n, …, 1/n; 2/n, …, (n−1)/n;
/// tⁿ).
#[test]
fn classical_pencils_have_their_hypergeometric_operators() {
    assert_eq!(operator("y^2-x*(x-1)*(x-t)", "t"), "4*theta^2 - t*(2*theta+1)^2");
    assert_eq!(operator("x^3+y^3+z^3-3*t*x*y*z", "t"), "theta*(theta-1) - t^3*(theta+1)^2");
    assert_eq!(operator("x^4+y^4+z^4+w^4-4*t*x*y*z*w", "t"), "theta*(theta-2)*(theta-1) - t^4*(theta+1)^3");
    let quintic = "theta*(theta-3)*(theta-2)*(theta-1) - t^5*(theta+1)^4";
    assert_eq!(operator("x^5+y^5+z^5+v^5+w^5-5*t*x*y*z*v*w", "t"), quintic);
}

/// The elliptic integral E is π/2·₂F₁(−1/2, 1/2; 1; t). Its form has a pole at infinity.
#[test]
fn a_form_of_the_second_kind() {
    let request = Request { form: Some("1-t*x^2".to_owned()), ..Request::default() };
    for mode in [Mode::Modular, Mode::Exact] {
        let findings = ask("y^2-(1-x^2)*(1-t*x^2)", "t", &request, mode);
        assert_eq!(spelled(&findings), "4*theta^2 - t*(2*theta-1)*(2*theta+1)");
    }
}

#[test]
fn the_numbers_of_apery_have_his_recurrences() {
    let recurrence = |text: &str, mode| {
        let findings = ask(text, "", &Request::default(), mode);
        findings.equation().unwrap().notation(&Plain).recurrence().join(" ")
    };
    let second = "n^2*a(n) - (11*n^2-11*n+3)*a(n-1) - (n-1)^2*a(n-2) = 0";
    assert_eq!(recurrence("(1+x)*(1+y)*(1+x+y)/(x*y)", Mode::Exact), second);
    let third = "n^3*a(n) - (2*n-1)*(17*n^2-17*n+5)*a(n-1) + (n-1)^3*a(n-2) = 0";
    assert_eq!(recurrence("(x+y)*(z+1)*(x+y+z)*(y+z+1)/(x*y*z)", Mode::Modular), third);
}

#[test]
fn only_the_face_through_the_origin_matters() {
    assert_eq!(operator("x+1/y", ""), "theta");
    assert_eq!(operator("2+1/x", ""), "theta - 2*t*(theta+1)");
    assert_eq!(operator("x*y^2+1/(x*y^2)+y+z/x", ""), operator("x+1/x", ""));
    assert_eq!(operator("x+a/x", "a"), "theta - 4*a*t^2*(theta+1)");
}

/// Products of sums are degenerate. The powers are multiplied out here, far beyond those that the method uses.
#[test]
fn the_recurrence_gives_the_constant_terms_of_random_products() {
    let mut random = Random::seeded(5);
    for _ in 0..6 {
        let mut factor = || {
            let [a, b] = [(); 2].map(|()| ["x", "y", "x*y", "2*x", "(-y)"][random.below(5) as usize]);
            format!("(1+{a}+{b})")
        };
        let text = format!("{}*{}*(1+x*y)/(x*y)", factor(), factor());
        let findings = ask(&text, "", &Request { terms: Some(14), ..Request::default() }, Mode::Modular);
        let Answer::Series { series, .. } = &findings.answer else { panic!("{text} has no pole") };
        let (ring, function) = (&findings.function.numerator.ring, &findings.function);
        let mut power = ring.one();
        for (n, term) in (0..).zip(series) {
            let constant = power.filter(|monomial| *monomial == function.denominator.pow(n));
            assert_eq!(constant.leading_coefficient(), *term, "{text} at {n}");
            power = ring.mul(&power, &function.numerator.f);
        }
    }
}

/// A period of the singular quartics xyz·(1 − t·F) is the series of F, so the two methods check each other.
#[test]
fn a_singular_pencil_has_the_operator_of_its_laurent_polynomial() {
    let pencil = ask("x*y*z*w-t*(x+y+z+w)*(x*y*z+x*y*w+x*z*w+y*z*w)", "t", &Request::default(), Mode::Modular);
    let series = ask("(1+x+y+z)*(1+1/x+1/y+1/z)", "", &Request::default(), Mode::Modular);
    let [of_pencil, of_series] = [&pencil, &series].map(|findings| findings.equation().unwrap());
    assert_eq!(of_pencil.operator.coefficients, of_series.operator.coefficients);
    assert!(of_series.is_least && !of_pencil.is_least);
}

/// The surface is an affine plane, and the form is the derivative by z of −1/f. Its closure is a smooth quadric.
#[test]
fn a_surface_that_is_tangent_to_infinity_has_no_proof_of_the_least_order() {
    let findings = ask("t*x*y+z+1", "t", &Request { pole: Some(2), ..Request::default() }, Mode::Modular);
    assert!(!findings.equation().unwrap().is_least);
}

/// `a`′ + `b`·`a`, where the derivative is taken of each entry.
fn applied(
    ring: &PolynomialRing,
    derivative: &dyn Fn(&Polynomial) -> Polynomial,
    [b, a]: [&Matrix<Polynomial>; 2],
    order: i64,
) -> Vec<Polynomial> {
    let sums = ring.matrix_product(b, a).entries().to_vec().into_iter().zip(a.entries());
    sums.map(|(product, entry)| ring.add(product, &derivative(entry)).filter(|term| term.degree() < order)).collect()
}

#[test]
fn the_connection_of_hypersurfaces_is_flat() {
    for (text, rank) in
        [("y^2-x^5-a*x^2-b", 4), ("x^4+y^4+z^4+w^4+a*x*y*z*w+b*x^2*y^2", 5), ("x^4+y^4+z^4+a*x^2*y^2+b*x^4", 6)]
    {
        let findings = ask(text, "a,b", &Request::default(), Mode::Modular);
        let Answer::Pencil(pencil) = &findings.answer else { panic!() };
        let ring = &findings.function.numerator.ring;
        let [a, b] =
            [0, 1].map(|index| pencil.connection.along[index].map(|entry: &Number| ring.constant(entry.clone())));
        let by = |parameter: usize| move |entry: &Polynomial| ring.derivative_by_parameter(entry, parameter);
        assert_eq!(a.rows(), rank, "{text}");
        assert_eq!(applied(ring, &by(0), [&a, &b], 1), applied(ring, &by(1), [&b, &a], 1), "{text}");
    }
}

/// With B for s·∇ and A for t, that is s·∂ₐB_b + BₐB_b = s·∂_bBₐ + B_bBₐ, and s·∂ₐA + BₐA + s·Bₐ = s²·∂ₛBₐ + ABₐ.
#[test]
fn the_connection_on_each_kind_of_lattice_is_flat() {
    for (text, lattice, order) in [
        ("x^5+y^4+a*x^3*y^2+b*x^2*y^2", Lattice::Germ(3), 3),
        ("x^4+y^3+a*x^2*y+b*x+a*b*y", Lattice::Unfolding(4), 4),
        ("x^2+y^2+a*x^2*y^2+b*x*y", Lattice::Infinity, i64::MAX),
        ("x+y+a/(x*y)+b/y", Lattice::Infinity, i64::MAX),
    ] {
        let findings = ask(text, "a,b", &Request { lattice: Some(lattice), ..Request::default() }, Mode::Modular);
        let Answer::Lattice(_, connection) = &findings.answer else { panic!() };
        let ring = &PolynomialRing::new(&connection.field, MonomialOrder::global_degree(connection.names.len()));
        let sorted = |matrix: &Matrix<Polynomial>| matrix.map(|entry| ring.sum([entry.clone()]));
        let [t, a, b] = [&connection.t, &connection.along[0], &connection.along[1]].map(sorted);
        let times_s = |entry: &Polynomial| ring.mul(entry, &ring.monomial(Monomial::power(ring.variables(), 0, 1)));
        let by = |parameter: usize| {
            move |entry: &Polynomial| match lattice {
                Lattice::Unfolding(_) => times_s(&ring.derivative(entry, 1 + parameter)),
                _ => times_s(&ring.derivative_by_parameter(entry, parameter)),
            }
        };
        assert!(!a.entries().iter().all(Polynomial::is_zero));
        assert_eq!(applied(ring, &by(0), [&a, &b], order), applied(ring, &by(1), [&b, &a], order), "{text}");
        let by_s = |entry: &Polynomial| times_s(&ring.sub(times_s(&ring.derivative(entry, 0)), entry));
        assert_eq!(applied(ring, &by(0), [&a, &t], order), applied(ring, &by_s, [&t, &a], order), "{text}");
    }
}
