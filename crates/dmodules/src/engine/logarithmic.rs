//! The operators of order one that annihilate fˢ, and a proof that they generate the annihilator.
//!
//! They are Σ aᵢ∂ᵢ + a₀s for the syzygies Σ aᵢ·∂f/∂xᵢ + a₀f = 0. The symbols of all of Ann fˢ lie in the prime ideal
//! of the Rees algebra of (f, ∂f), and where f ≠ 0 the symbols of order one generate that ideal. So if f is no zero
//! divisor modulo these symbols, they generate it everywhere, and the operators generate Ann fˢ. Then f is of *linear
//! Jacobian type*, in the words of Calderón Moreno and Narváez Macarro (Compositio Math. 134, 2002).

use algebra::arith::Field;
use algebra::ideal::{HilbertSeries, Race, Task, leads_of};
use algebra::poly::{BlockKind, MonomialOrder, Poly, PolyRing};

use super::contest::{Contest, Degrees, LeftBasis};
use super::fibre::Fibre;
use super::grading::Grading;
use super::weyl::WeylAlgebra;

/// Generators of the operators of order one that annihilate fˢ. `algebra` has one variable s.
pub fn operators<F: Field>(algebra: &WeylAlgebra<F>, f: &Poly<F::Elem>, grading: &Grading) -> Vec<Poly<F::Elem>> {
    let (field, ring) = (algebra.field(), &algebra.ring);
    let functions = PolyRing::new(field, MonomialOrder::global_weighted(grading.weights.clone()));
    let mut derivatives = functions.gradient(&functions.sum([f.clone()]));
    if grading.is_homogeneous {
        // By Euler's identity, one operator accounts for all syzygies in which f takes part.
        let weighted = |(index, &weight)| functions.scale(&functions.variable(index), &field.integer(weight));
        let euler = algebra.vector_field(&Vec::from_iter(grading.weights.iter().enumerate().map(weighted)));
        let euler = ring.sub(euler, &ring.scale(&algebra.s(0), &field.integer(grading.degrees[0])));
        let others = syzygies(&functions, &derivatives);
        return [euler].into_iter().chain(others.iter().map(|entries| algebra.vector_field(entries))).collect();
    }
    derivatives.push(f.clone());
    let operator = |entries: &Vec<Poly<F::Elem>>| {
        let (of_f, of_derivatives) = entries.split_last().expect("f has an entry");
        ring.add(algebra.vector_field(of_derivatives), &ring.mul(&algebra.admit(of_f), &algebra.s(0)))
    };
    // The syzygies of the homogenised polynomials cost less, and give all others.
    let graded = functions.homogenising();
    let homogenised = Vec::from_iter(derivatives.iter().map(|poly| graded.homogenised(poly)));
    let dehomogenised = |entry: &Poly<F::Elem>| {
        functions.rename(entry, |m| m.exponents()[..algebra.dimension].iter().copied().collect())
    };
    let found = syzygies(&graded, &homogenised);
    found.iter().map(|entries| operator(&entries.iter().map(dehomogenised).collect())).collect()
}

/// Generators of the syzygies, each by its entries.
fn syzygies<F: Field>(ring: &PolyRing<F>, polys: &[Poly<F::Elem>]) -> Vec<Vec<Poly<F::Elem>>> {
    let wide = ring.reordered(ring.order.after(BlockKind::Split { last: 1 }, Vec::new()));
    let recorded =
        |(index, poly): (usize, &Poly<F::Elem>)| wide.sum([poly.in_component(1), wide.one().in_component(index + 2)]);
    let generators = Vec::from_iter(polys.iter().enumerate().map(recorded));
    let basis = Race::new(&ring.field, &Task::new(&wide), &generators).finish().polys;
    let is_syzygy = |vector: &&Poly<F::Elem>| vector.lead_monomial().is_some_and(|lead| lead.component > 1);
    basis.iter().filter(is_syzygy).map(|vector| vector.entries(polys.len() + 1).split_off(1)).collect()
}

/// Whether f is of linear Jacobian type, given its `operators`. A polynomial is a zero divisor modulo an ideal just if
/// the same holds after both are made homogeneous, and then the Hilbert series tell it.
pub fn is_linear_type<F: Field>(
    algebra: &WeylAlgebra<F>,
    f: &Poly<F::Elem>,
    operators: &[Poly<F::Elem>],
    grading: &Grading,
) -> bool {
    let (field, symbols) = (algebra.field(), algebra.symbols());
    let _phase = field.control().phase("linear type");
    let weights = grading.bernstein_weights();
    let LeftBasis { layout, mut elements } = Contest::new(&symbols, Degrees::new(weights), operators.to_vec()).finish();
    let ring = layout.ring.homogenising();
    let series_of =
        |basis: &[Poly<F::Elem>]| HilbertSeries::of_monomials(&leads_of(basis), ring.order.weights(), field.control());
    elements.push(layout.admit(&algebra.admit(f)));
    let generators = Vec::from_iter(elements.iter().map(|element| ring.homogenised(element)));
    let expected = series_of(&generators[..generators.len() - 1]).modulo_regular_element(grading.degrees[0]);
    series_of(&Race::new(field, &Task::new(&ring).for_leads(), &generators).finish().polys) == expected
}

/// For a homogeneous f of linear Jacobian type, the fibre of D[s]/(Ann fˢ + D[s]·f). For any other f there is none.
pub fn fibre_if_linear_type<F: Field>(
    algebra: &WeylAlgebra<F>,
    f: &Poly<F::Elem>,
    operators: &[Poly<F::Elem>],
    grading: &Grading,
) -> Option<Fibre<F>> {
    let control = algebra.field().control();
    let _phase = control.phase("linear type");
    let symbols = algebra.symbols();
    let weights = grading.bernstein_weights();
    let series_of = |generators: &[Poly<F::Elem>]| {
        let leads = Contest::new(&symbols, Degrees::new(weights.clone()), generators.to_vec()).finish().leads();
        HilbertSeries::of_monomials(&leads, &weights, control)
    };
    // This is the series of the symbols with f just if f is no zero divisor.
    let expected = series_of(operators).modulo_regular_element(grading.degrees[0]);
    if expected.growth()?.codimension != algebra.dimension + 1 {
        return None;
    }
    let with_f = [operators, &[algebra.admit(f)]].concat();
    let fibre = Fibre::new(algebra, &with_f, &expected, grading)?;
    // In a Cohen-Macaulay ring, f and the yᵢ of the fibre are a regular sequence. That spares the costlier basis.
    (fibre.has_no_relations() || series_of(&with_f) == expected).then_some(fibre)
}
