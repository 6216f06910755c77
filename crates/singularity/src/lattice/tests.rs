//! Each stage against a naive twin, or against the equation that defines it.

use std::collections::BTreeMap;

use algebra::arith::{Mode, Rational, Zp, from_fraction};
use algebra::control::Control;
use algebra::field::{CoefficientField, Place, Polynomial, PolynomialRing};
use algebra::ideal::FiniteBasis;
use algebra::linalg::{Echelon, Panels};
use algebra::poly::MonomialOrder;
use algebra::testing::{PRIME, from_terms, seeded, terms};
use proptest::prelude::*;

use super::blocks::LastTerm;
use super::jet::{Jet, Laurent};
use super::polar_parts::PolarParts;
use super::saturation::Saturation;
use super::t_matrix::TMatrix;
use super::trace::Needs;
use super::*;
use crate::family::{Family, Precision};
use crate::invariants::Germ;

/// The precision of the matrix of t, which is more than any stage asks for on a curve.
const ORDER: usize = 7;

fn field() -> Zp {
    Zp::new(PRIME, &Control::default())
}

fn ring() -> PolynomialRing {
    PolynomialRing::new(&CoefficientField::rationals(&Control::default()), MonomialOrder::local_degree(2))
}

/// Curves x^a + y^b + (mixed terms) with an isolated singularity. Most are not quasihomogeneous.
fn curves() -> impl Strategy<Value = Polynomial> {
    let curve = (5..7u32, 5..8u32, terms(2, 2..4, 1..3)).prop_map(|(a, b, mut terms)| {
        terms.extend([(vec![a, 0], 1), (vec![0, b], 1)]);
        from_terms(&ring(), &terms)
    });
    curve.prop_filter("isolated", |f| lattice_if_isolated(f).is_some())
}

fn lattice(f: &Polynomial) -> Lattice<Zp> {
    lattice_if_isolated(f).unwrap()
}

fn lattice_if_isolated(f: &Polynomial) -> Option<Lattice<Zp>> {
    let place = Place::of_prime_field(&field());
    Lattice::new(&place.ring(&ring().order), place.termwise(f).unwrap()).unwrap()
}

/// The whole matrix of t, from normal forms over ℚ.
fn matrix_of_t(f: &Polynomial) -> Series<u64> {
    let family = Family::brieskorn(&ring(), f, Mode::Exact).unwrap();
    let matrix = family.matrix_of_t(ORDER, Mode::Exact).unwrap().unwrap();
    let coefficient = |entry: &Polynomial, power: usize| {
        let term = entry.terms().iter().find(|(monomial, _)| monomial.degree() == power as i64);
        term.map_or(0, |(_, value)| Place::of_prime_field(&field()).number(value).unwrap())
    };
    (0..ORDER).map(|power| matrix.map(|entry| coefficient(entry, power))).collect()
}

fn jet(matrix: &Series<u64>) -> Jet<u64> {
    Jet { size: matrix[0].rows(), terms: matrix.iter().map(|term| Panels::new(&field(), &term.transpose())).collect() }
}

fn saturation(matrix: &Series<u64>, variables: usize) -> Saturation<u64> {
    let known = vec![matrix.len(); matrix[0].rows()];
    Saturation::new(&field(), PolarParts::new(&field(), variables, &jet(matrix), &known).unwrap())
}

fn connection(matrix: &Series<u64>) -> Series<u64> {
    saturation(matrix, 2).connection(&field(), &jet(matrix), 4)
}

/// The first terms of the matrix of t, put together from its blocks.
fn assembled(matrix: &TMatrix<'_, Zp>, size: usize, order: usize) -> Series<u64> {
    let mut whole = vec![Matrix::zero(&field(), size, size); order];
    let blocks = matrix.blocks();
    for (members, jet) in blocks.iter().zip(matrix.jets(&blocks)) {
        let images = jet.apply(&field(), &Laurent::units(&field(), jet.size, 0..jet.size), order - 1);
        for (term, part) in whole.iter_mut().zip(images.terms) {
            for (i, &row) in members.iter().enumerate() {
                members.iter().enumerate().for_each(|(j, &column)| term[(row, column)] = part[(j, i)]);
            }
        }
    }
    whole
}

/// A surface whose saturation has poles of order 2.
fn deep_surface() -> Lattice<Zp> {
    let f = Germ::parse("x^7+y^7+z^7+x^2*y^2*z^2+3*x^3*y^3*z+x*y^5*z^2").unwrap().f;
    let place = Place::of_prime_field(&field());
    Lattice::new(&place.ring(&MonomialOrder::local_degree(3)), place.termwise(&f).unwrap()).unwrap().unwrap()
}

fn connections(lattice: &Lattice<Zp>, terms: usize) -> Vec<Series<u64>> {
    lattice.blocks(&|_| terms).unwrap().map(&field(), |_, connection| Ok(connection)).unwrap()
}

#[test]
fn the_truncated_matrix_gives_the_connection_of_the_whole_one() {
    let lattice = deep_surface();
    let (size, mut matrix) = (lattice.basis().len(), TMatrix::new(&lattice));
    matrix.extend(&Precision { orders: vec![4; size], lags: vec![0; size] }).unwrap();
    let whole = assembled(&matrix, size, 4);
    let blocks = lattice.blocks(&|_| 1).unwrap();
    assert_eq!(blocks.depth, 2);
    let of_whole = |block: &Block<u64>| {
        let part = whole.iter().map(|term| term.select(&block.members, &block.members)).collect();
        saturation(&part, 3).connection(&field(), &jet(&part), 1)
    };
    // The second run takes what it needs from the trace.
    assert_eq!(connections(&lattice, 1), Vec::from_iter(blocks.all.iter().map(of_whole)));
    assert_eq!(connections(&lattice, 1), blocks.map(&field(), |_, connection| Ok(connection)).unwrap());
}

/// t = A + s²∂ₛ on columns of series, modulo s^length.
fn apply_t(matrix: &Series<u64>, vectors: &Series<u64>, length: usize) -> Series<u64> {
    let mut image = series_product(&field(), matrix, vectors, 0..length);
    (1..length).for_each(|power| image[power].add_scaled(&field(), power as i64 - 1, &vectors[power - 1]));
    image
}

/// Λ/H ⊂ s⁻¹H/H for a curve: the least space that holds the image of A₀ and is stable under A₁ on the kernel of A₀.
/// On a curve A₀² = 0 there, so it is the sum of the images of A₁ᵏ·A₀.
fn naive_poles(matrix: &Series<u64>) -> Echelon<u64> {
    let powers = std::iter::successors(Some(matrix[0].clone()), |power| Some(matrix[1].mul(&field(), power)));
    let columns = powers.take(matrix[0].rows()).flat_map(|power| (0..power.columns()).map(move |j| power.column(j)));
    Echelon::spanning(&field(), columns)
}

fn transposed(series: &[Matrix<u64>]) -> Series<u64> {
    series.iter().map(Matrix::transpose).collect()
}

fn rank(matrix: &Matrix<u64>) -> usize {
    matrix.row_space(&field()).rank()
}

fn power(matrix: &Matrix<u64>, exponent: usize) -> Matrix<u64> {
    (0..exponent).fold(Matrix::identity(&field(), matrix.rows()), |power, _| power.mul(&field(), matrix))
}

fn image(fraction: Fraction) -> u64 {
    field().rational(&from_fraction(fraction)).unwrap()
}

fn shifted(matrix: &Matrix<u64>, eigenvalue: Fraction) -> Matrix<u64> {
    let mut shifted = matrix.clone();
    shifted.add_to_diagonal(&field(), &image(-eigenvalue));
    shifted
}

fn matrices(size: usize) -> impl Strategy<Value = Matrix<u64>> {
    prop::collection::vec(0..PRIME, size * size).prop_map(move |entries| Matrix::from_entries(size, size, entries))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_initial_forms_give_the_leads_of_the_whole_search(f in curves()) {
        let gradient = ring().gradient(&f);
        let [short, whole] =
            [FiniteBasis::of_complete_intersection, FiniteBasis::new].map(|search| search(&ring(), &gradient));
        let (short, whole) = (short.unwrap().unwrap(), whole.unwrap().unwrap());
        let lead = |column: &Vec<Polynomial>| ring().sum_of_products(column.iter().zip(&gradient)).terms()[0].0.clone();
        prop_assert_eq!(&Vec::from_iter(short.cofactors.iter().map(lead)), &whole.leads);
        prop_assert_eq!(short.leads, whole.leads);
    }

    #[test]
    fn the_blocks_make_up_the_matrix_of_t(f in curves()) {
        let expected = matrix_of_t(&f);
        let size = expected[0].rows();
        let lattice = lattice(&f);
        let mut matrix = TMatrix::new(&lattice);
        matrix.extend(&Precision { orders: vec![ORDER; size], lags: vec![0; size] }).unwrap();
        prop_assert_eq!(assembled(&matrix, size, ORDER), expected);
    }

    #[test]
    fn any_wanted_coefficients_are_those_of_the_normal_forms(
        f in curves(),
        orders in prop::collection::vec(0..5usize, 40),
        lags in prop::collection::vec(0..3usize, 40),
    ) {
        let (expected, lattice) = (matrix_of_t(&f), lattice(&f));
        let size = expected[0].rows();
        let precision = Precision { orders: orders[..size].to_vec(), lags: lags[..size].to_vec() };
        let mut found = vec![Matrix::zero(&field(), size, size); ORDER];
        let image = Place::of_prime_field(&field()).termwise(&f).unwrap();
        for segment in lattice.rules.products(&field(), &image, &precision, &Default::default()).unwrap() {
            segment.coefficients(&field()).for_each(|c| found[c.power][(c.row, segment.column)] = *c.value);
        }
        let wanted =
            |k: usize| Matrix::from_fn(size, size, |i, j| expected[k][(i, j)] * u64::from(k + lags[i] < orders[j]));
        prop_assert_eq!(found, Vec::from_iter((0..ORDER).map(wanted)));
    }

    #[test]
    fn rows_over_the_rationals_give_the_same_residue(f in curves()) {
        let exact = Lattice::new(&ring(), f.clone()).unwrap().unwrap().residues().unwrap();
        let place = Place::of_prime_field(&field());
        let images = exact.iter().map(|residue| residue.map(|entry| place.number(entry).unwrap()));
        prop_assert_eq!(Vec::from_iter(images), lattice(&f).residues().unwrap());
    }

    #[test]
    fn a_wrong_trace_changes_nothing(f in curves(), pole in 0..2usize, lag in 0..3usize) {
        let misled = lattice(&f);
        let size = misled.basis().len();
        let needs = Needs { pole_orders: vec![pole; size], lags: vec![lag; size], terms: 2 };
        misled.trace.note_needs(needs);
        let roots = |lattice: &Lattice<Zp>| {
            let residues = connections(lattice, 2).into_iter().map(|mut connection| connection.swap_remove(0));
            let mut blocks = Vec::from_iter(residues.flat_map(|residue| jordan_form(&field(), 2, &residue).unwrap()));
            blocks.sort();
            Vec::from_iter(blocks.into_iter().flat_map(|b| vec![(b.eigenvalue, b.size); b.count]))
        };
        prop_assert_eq!(roots(&misled), roots(&lattice(&f)));
    }

    #[test]
    fn the_saturation_is_the_least_stable_lattice(f in curves()) {
        let matrix = matrix_of_t(&f);
        let saturation = saturation(&matrix, 2);
        let size = matrix[0].rows();
        let inclusion = saturation.lattice(&field(), saturation.depth());
        prop_assert_eq!(inclusion.first().map_or(0, |constant| size - rank(constant)), naive_poles(&matrix).rank());
        // The basis s·b of s·Λ lies in H, and t·(s·b) = s²·b·(B + 1).
        let mut scaled = vec![Matrix::zero(&field(), size, size); 5];
        scaled[1] = Matrix::identity(&field(), size);
        let basis = transposed(&saturation.to_lattice(&field(), &scaled));
        let mut connection = connection(&matrix);
        connection[0].add_to_diagonal(&field(), &1);
        let moved = apply_t(&matrix, &basis, 4);
        prop_assert!(moved[0].is_zero(&field()));
        prop_assert_eq!(&moved[1..], series_product(&field(), &basis, &connection, 0..3));
    }

    #[test]
    fn the_longest_chains_give_the_minimal_polynomial_of_the_residue(f in curves()) {
        let residue = connection(&matrix_of_t(&f)).swap_remove(0);
        let chains = Residue::new(&field(), 2, &residue, &[]).unwrap().largest_blocks(&field());
        let mut dimension = 0;
        for chain in chains {
            let nullity = |exponent| residue.rows() - rank(&power(&shifted(&residue, chain.degree), exponent));
            prop_assert!(nullity(chain.length - 1) < nullity(chain.length));
            prop_assert_eq!(nullity(chain.length), nullity(chain.length + 1));
            dimension += nullity(chain.length);
        }
        prop_assert_eq!(dimension, residue.rows());
    }

    #[test]
    fn the_levelt_basis_solves_its_equation(f in curves()) {
        let connection = connection(&matrix_of_t(&f));
        let size = connection[0].rows();
        let levelt =
            Levelt::new(&field(), Residue::new(&field(), 2, &connection[0], &[]).unwrap(), &connection[..3]).unwrap();
        let all = vec![Vec::from_iter(0..size); 3];
        let basis = transposed(&levelt.to_saturation(&field(), &[Matrix::identity(&field(), size)], &all));
        let mut moved = series_product(&field(), &connection, &basis, 0..3);
        (0..3).for_each(|k| moved[k].add_scaled(&field(), k as i64, &basis[k]));
        let nilpotent = levelt.nilpotent.clone().unwrap_or_else(|| Matrix::zero(&field(), size, size));
        let normal_form = (0..3).map(|k| {
            Matrix::from_fn(size, size, |i, j| match levelt.degrees[j] - levelt.degrees[i] {
                _ if i == j && k == 0 => (image(levelt.degrees[i]) + nilpotent[(i, i)]) % PRIME,
                gap if gap == k.into() => nilpotent[(i, j)],
                _ => 0,
            })
        });
        prop_assert_eq!(levelt.coordinates(&field(), &moved), normal_form.collect::<Vec<_>>());
    }

    #[test]
    fn t_acts_on_the_good_basis_as_a0_plus_s_a1(f in curves()) {
        let (matrix, lattice) = (matrix_of_t(&f), lattice(&f));
        let mut pairs = Vec::new();
        for block in lattice.good_basis(4).unwrap() {
            let size = block.members.len();
            let of_block = matrix.iter().map(|term| term.select(&block.members, &block.members)).collect();
            let a1 = Matrix::from_fn(size, size, |i, j| if i == j { image(block.pairs[i].degree) } else { 0 });
            let columns = transposed(&block.coordinates);
            prop_assert_eq!(rank(&columns[0]), size);
            prop_assert_eq!(
                apply_t(&of_block, &columns, 4),
                series_product(&field(), &columns, &[block.a0, a1], 0..4)
            );
            pairs.extend(block.pairs);
        }
        let mut from_chains: Vec<_> =
            lattice.structure().unwrap().chains.iter().flat_map(|chain| chain.bidegrees(2)).collect();
        pairs.sort();
        from_chains.sort();
        prop_assert_eq!(pairs, from_chains);
    }

    /// Known chains are hidden by a change of basis that keeps the filtration.
    #[test]
    fn hidden_chains_are_found(
        mut shapes in prop::collection::vec((0..3usize, 1..4usize), 1..5),
        noise in matrices(12),
    ) {
        let levels: Vec<usize> = shapes.iter().flat_map(|&(level, length)| level..level + length).collect();
        let continues: Vec<bool> =
            shapes.iter().flat_map(|&(_, length)| (1..=length).map(move |i| i < length)).collect();
        let size = levels.len();
        let plain = Matrix::from_fn(size, size, |i, j| u64::from(i == j + 1 && continues[j]));
        let change = Matrix::from_fn(size, size, |i, j| if levels[i] <= levels[j] { noise[(i, j)] } else { 0 });
        let hidden = change.solve(&field(), &plain.mul(&field(), &change)).unwrap();
        shapes.sort_unstable();
        for nilpotent in [chains::graded_part(&field(), &hidden, &levels).unwrap(), hidden] {
            let chains = chains::split(&field(), &nilpotent, &levels).unwrap();
            let mut found: Vec<_> = chains.iter().map(|chain| (chain.level, chain.vectors.len())).collect();
            found.sort_unstable();
            prop_assert_eq!(&found, &shapes);
        }
    }

    #[test]
    fn the_adapted_basis_depends_on_the_flag_alone(basis in matrices(6), noise in matrices(6)) {
        let change = Matrix::from_fn(6, 6, |i, j| if i / 2 <= j / 2 { noise[(i, j)] } else { 0 });
        let flag = |rows: &Matrix<u64>| {
            (0..3).map(|k| (k, vec![rows.row(2 * k).to_vec(), rows.row(2 * k + 1).to_vec()])).collect()
        };
        let adapted = adapted_basis(&field(), flag(&basis));
        prop_assert_eq!(&adapted, &adapted_basis(&field(), flag(&change.mul(&field(), &basis))));
        let last = Echelon::spanning(&field(), adapted[&2].iter().cloned().chain([basis.row(5).to_vec()]));
        prop_assert_eq!(last.rank(), 2);
    }
}

/// In K[x]/x⁴ with x^k in degree k², multiplication by x^k raises every degree by at least k².
#[test]
fn multiplication_shifts_a_filtration() {
    let degrees = [0, 1, 4, 9].map(Rational::from);
    let times = |k: usize| Ok(Matrix::from_fn(4, 4, |i, j| u64::from(i == j + k)));
    let identity = Matrix::identity(&field(), 4);
    let flag = endomorphism_flag(&field(), &identity, &degrees, times).unwrap();
    let expected = degrees.into_iter().enumerate().map(|(k, degree)| (degree, vec![identity.column(k)]));
    assert_eq!(flag, expected.collect());
}

fn lattice_of(text: &str) -> Lattice<Zp> {
    let (germ, place) = (Germ::parse(text).unwrap(), Place::of_prime_field(&field()));
    let ring = place.ring(&germ.ring().order);
    Lattice::new(&ring, place.poly(&ring, &germ.f).unwrap()).unwrap().unwrap()
}

#[test]
fn the_blocks_do_not_depend_on_the_trace() {
    for text in ["x^3+y^5+z^3+w^4+2*x*y*w", "x^6+y^6+z^8-x*y^2*z+2*z^3", "x^5+y^4+z^5+x^3*y^2*z^2-x^3*y^2*z"] {
        let lattice = lattice_of(text);
        let run = || Vec::from_iter(lattice.good_basis(1).unwrap().into_iter().map(|b| (b.members, b.coordinates)));
        assert_eq!(run(), run(), "{text}");
    }
}

/// The nonzero coordinates of each element of the good basis modulo s, in an order that does not depend on blocks.
fn elements_modulo_s(lattice: &Lattice<Zp>, order: usize) -> Vec<(Bidegree, BTreeMap<usize, u64>)> {
    let mut elements = Vec::new();
    for block in lattice.good_basis(order).unwrap() {
        for (element, &pair) in block.pairs.iter().enumerate() {
            let coordinates = block.members.iter().copied().zip(block.coordinates[0].row(element).iter().copied());
            elements.push((pair, coordinates.filter(|&(_, coordinate)| coordinate != 0).collect()));
        }
    }
    elements.sort();
    elements
}

/// At the order 3, nothing that matters modulo s is left out.
#[test]
fn leaving_out_the_stable_monomials_keeps_the_good_basis() {
    let plain = ["x^5+y^5+z^5+(x+y-z)^6", "(x^2+y^2+z^2)^2+x^5+2*y^5+3*z^5", "x^7+y^6+x^5*y^2+x^4*y^3"];
    let resonant = ["x^5+y^5+z^8+3*x^4*y^3*z+(y^2-z^2)^2", "x^7+y^4+z^6+3*x^3*y^2*z+2*x^2*y*z+y*z^3"];
    for (text, terms) in plain.map(|text| (text, 2)).into_iter().chain(resonant.map(|text| (text, 3))) {
        let lattice = lattice_of(text);
        let blocks = lattice.blocks_with(&|_| 2, LastTerm::ModuloStable).unwrap();
        assert!(blocks.all.iter().any(|block| !blocks.left_out(block).is_empty()), "{text}");
        assert_eq!(elements_modulo_s(&lattice, 1), elements_modulo_s(&lattice_of(text), 3), "{text}");
        assert_eq!(lattice.trace.needs().unwrap().terms, terms, "{text}");
    }
}
