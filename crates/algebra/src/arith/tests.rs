use proptest::prelude::*;

use super::kernel::{BUNDLE, Factors, Kernel, LaneTerms, Lanes, Moduli, Modulus};
use super::*;
use crate::control::Control;
use crate::testing::{PRIME, seeded};

fn fraction(numerator: i64, denominator: i64) -> Rational {
    from_fraction(Fraction::new(numerator, denominator))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_vector_is_lifted_to_its_primitive_multiple(entries in prop::collection::vec((any::<i64>(), 0..9usize), 1..6)) {
        let integers = [(3, 70)].iter().chain(&entries).map(|&(base, exponent)| Integer::from(base | 1).pow(exponent));
        let mut vector: Vec<Rational> = integers.map(Rational::from).collect();
        let lead = vector[0].clone();
        let mut fields: Vec<Zp> =
            primes_for(&entries).take(24).map(|prime| Zp::new(prime, &Control::default())).collect();
        fields.sort_by_key(Zp::prime);
        let monic = |field: &Zp| vector.iter().map(|entry| field.rational(&(entry / &lead)).unwrap()).collect();
        let values: Vec<Vec<u64>> = fields.iter().map(monic).collect();
        let images: Vec<_> = fields.iter().zip(&values).map(|(field, values)| lift::Image { field, values }).collect();
        let content = content(&vector);
        vector.iter_mut().for_each(|entry| *entry /= &content);
        let lifted = lift::integer_multiple(&images).unwrap();
        prop_assert_eq!(lifted.into_iter().map(Rational::from).collect::<Vec<_>>(), vector);
    }

    #[test]
    fn kernels_agree_with_the_portable_one_and_with_division(
        prime in prop::sample::select(vec![2, 3, 32003, (1 << 26) - 5, (1 << 49) + 69, PRIME]),
        width in 1..150usize,
        count in prop::sample::select(vec![0, 1, 2, 9, 10, 40, 4500]),
        words in prop::collection::vec(any::<u64>(), 400),
        extreme in any::<bool>(),
    ) {
        let rows: Vec<u64> =
            words.iter().map(|word| if extreme { prime - 1 - word % 2 } else { word % prime }).collect();
        let terms: Vec<Term<u64>> = (0..count).map(|i| (rows[i % 400], i * 7 % 250)).collect();
        let naive = |terms: &[Term<u64>]| -> Vec<u64> {
            let sum = |j: usize| terms.iter().map(|&(c, at)| u128::from(c) * u128::from(rows[at + j])).sum::<u128>();
            (0..width).map(|j| ((sum(j) + u128::from(rows[j])) % u128::from(prime)) as u64).collect()
        };
        let first_column = terms.iter().map(|&(c, at)| (c, rows[at])).chain([(1, rows[0])]);
        prop_assert_eq!(Modulus::new(prime).dot(first_column), naive(&terms)[0]);
        for kernel in Kernel::available() {
            let (mut combined, mut scaled) = (rows[..width].to_vec(), rows[..width].to_vec());
            kernel.add_combination(&Modulus::new(prime), &mut combined, &terms, &rows);
            kernel.add_scaled(&Modulus::new(prime), &mut scaled, rows[5], &rows[200..]);
            prop_assert_eq!(combined, naive(&terms), "{}", kernel.name());
            prop_assert_eq!(scaled, naive(&[(rows[5], 200)]), "{}", kernel.name());
            let mut sparse = vec![0; width];
            prop_assert_eq!(kernel.support(&sparse), 0..0);
            let [first, last] = [words[0] as usize % width, words[1] as usize % width];
            (sparse[first], sparse[last]) = (1, prime - 1);
            prop_assert_eq!(kernel.support(&sparse), first.min(last)..first.max(last) + 1, "{}", kernel.name());
            let [mut by_same, mut by_each] = [0, 1].map(|_| rows[..width].to_vec());
            kernel.multiply(&Modulus::new(prime), &mut by_same, Factors::Same(&rows[5]));
            kernel.multiply(&Modulus::new(prime), &mut by_each, Factors::Each(&rows[200..]));
            let product = |i: usize, j: usize| (u128::from(rows[i]) * u128::from(rows[j]) % u128::from(prime)) as u64;
            prop_assert_eq!(by_same, Vec::from_iter((0..width).map(|i| product(i, 5))), "{}", kernel.name());
            prop_assert_eq!(by_each, Vec::from_iter((0..width).map(|i| product(i, 200 + i))), "{}", kernel.name());
        }
        let field = Zp::new(prime, &Control::default());
        let entries = Vec::from_iter(rows[..2 * width].iter().map(|&entry| if entry % 7 == 0 { 0 } else { entry }));
        let mut inverses = entries.clone();
        field.invert_all(&mut inverses);
        prop_assert_eq!(inverses, Vec::from_iter(entries.iter().map(|a| if *a == 0 { 0 } else { field.inv(a) })));
        prop_assert_eq!(wang::of_word(rows[0], prime), wang::rational(&rows[0].into(), &prime.into(), 0));
    }

    #[test]
    fn kernels_for_several_primes_work_prime_by_prime(
        width in 1..30usize,
        count in prop::sample::select(vec![0, 1, 2, 8, 9, 100]),
        words in prop::collection::vec(any::<u32>(), 50 * BUNDLE),
        extreme in any::<bool>(),
    ) {
        let mut primes = bundle_primes_for(&width);
        let primes: [u32; BUNDLE] = std::array::from_fn(|_| primes.next().unwrap());
        let moduli = Moduli::new(primes);
        let residue = |word: u32, prime: u32| if extreme { prime - 1 - word % 2 } else { word % prime };
        let entry = |words: &[u32]| Lanes(std::array::from_fn(|lane| residue(words[lane], primes[lane])));
        let rows = Vec::from_iter(words.chunks(BUNDLE).map(entry));
        let terms = Vec::from_iter((0..count).map(|i| (rows[i % 50], i * 7 % 20)));
        let indices = Vec::from_iter(0..count);
        for kernel in Kernel::available() {
            let mut found = rows[..width].to_vec();
            let by_index = LaneTerms { items: &indices, find: |&i: &usize| (&terms[i].0, terms[i].1) };
            kernel.add_combination_lanes(&moduli, &mut found, &by_index, &rows);
            kernel.add_scaled_lanes(&moduli, &mut found, &rows[0], &rows[5..]);
            kernel.multiply_lanes(&moduli, &mut found, Factors::Each(&rows[9..]));
            for (lane, prime) in primes.into_iter().enumerate() {
                let field = Zp::new(prime.into(), &Control::default());
                let plain = |entry: &Lanes| field.div(&entry.0[lane].into(), &field.integer(1 << 32));
                let single = Vec::from_iter(rows.iter().map(plain));
                let mut expected = single[..width].to_vec();
                let lane_terms = Vec::from_iter(terms.iter().map(|(factor, offset)| (plain(factor), *offset)));
                field.add_combination(&mut expected, &lane_terms, &single);
                field.add_scaled(&mut expected, &single[0], &single[5..]);
                field.scale_each(&mut expected, &single[9..]);
                prop_assert!(found.iter().all(|entry| entry.0[lane] < prime));
                prop_assert_eq!(Vec::from_iter(found.iter().map(plain)), expected, "{}", kernel.name());
            }
        }
    }

    #[test]
    fn rational_numbers_are_those_of_num_rational(parts in [(-60..60i64, 1..60i64), (-60..60i64, 1..60i64)]) {
        let [x, y] = parts.map(|(numerator, denominator)| Fraction::new(numerator, denominator));
        let [a, b] = parts.map(|(top, bottom)| Rational::from_parts_signed((-top).into(), (-bottom).into()));
        let mut pairs = vec![(&a + &b, x + y), (&a - &b, x - y), (&a * &b, x * y), (a.pow(3), x.pow(3))];
        pairs.extend([(a.floor().into(), x.floor()), (a.ceil().into(), x.ceil()), (a.fract(), x.fract())]);
        pairs.extend((!b.is_zero()).then(|| (&a / &b, x / y)));
        for (found, expected) in pairs {
            prop_assert_eq!(found.to_string(), expected.to_string());
            prop_assert_eq!(expected.to_string().parse(), Ok(found));
        }
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
    }

    #[test]
    fn localized_arithmetic_is_rational_arithmetic(
        parts in prop::collection::vec((-999..999i64, 0..9u32, 0..9u32), 4),
    ) {
        let numbers: Vec<Rational> =
            parts.iter().map(|&(n, a, b)| fraction(n, 6i64.pow(a) * 5i64.pow(b)).pow(1 + 9 * b as usize)).collect();
        let ring = Localized::containing(&numbers, &Control::default()).unwrap();
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| ring.embed(&numbers[i]));
        let mut row = [ring.sub(&a, &ring.mul(&b, &c))];
        ring.add_combination(&mut row, &[(c, 0), (d, 1)], &[a, b]);
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| &numbers[i]);
        prop_assert_eq!(ring.to_rational(row[0].clone()), a - b * c + c * a + d * b);
    }

    #[test]
    fn digits_add_up_as_integers_do(
        products in prop::collection::vec([(any::<i64>(), 0..6usize), (any::<i64>(), 0..20usize)], 1..6),
        repeats in prop::sample::select(vec![1, 1, 1, 1, 1, 1, 1, 2000]),
        cancels in any::<bool>(),
    ) {
        let (mut sums, mut expected) = (digits::Sums::new(2), Integer::ZERO);
        for (index, product) in products.iter().enumerate() {
            let [short, long] = product.map(|(base, exponent)| Integer::from(base).pow(exponent));
            let factor = digits::from_integer(&short);
            let both = Vec::from_iter(digits::from_integer(&long).into_iter().flat_map(|digit| [digit, -digit]));
            (0..repeats).for_each(|_| sums.add_product(&factor, &both));
            if cancels && index > 0 {
                sums.add_product(&digits::from_integer(&(short * -repeats)), &both);
            } else {
                expected += short * long * repeats;
            }
        }
        sums.add(1, &[7]);
        let mut total = Vec::new();
        sums.take(&mut total);
        let lanes = [0, 1].map(|lane| digits::to_integer(total.iter().skip(lane).step_by(2)));
        prop_assert_eq!(lanes, [expected.clone(), 7 - expected]);
    }

    #[test]
    fn a_few_multiples_add_up_in_one_pass(
        multiples in prop::collection::vec((1 - digits::RADIX..digits::RADIX, any::<i64>(), 0..9usize), 0..6),
        shift in prop::sample::select(vec![0, 4, 5, 40]),
    ) {
        let multiples =
            Vec::from_iter(multiples.iter().map(|&(factor, base, power)| (factor / (1 << shift), base, power)));
        let numbers = Vec::from_iter(multiples.iter().map(|&(_, base, exponent)| Integer::from(base).pow(exponent)));
        let longs = Vec::from_iter(numbers.iter().map(digits::from_integer));
        let last = multiples.iter().zip(&longs).map(|(&(factor, ..), long)| digits::Multiple { factor, long });
        let mut total = Vec::new();
        digits::Sums::new(1).take_with(last, &mut total);
        let expected: Integer = multiples.iter().zip(numbers).map(|(&(factor, ..), number)| number * factor).sum();
        prop_assert_eq!(digits::to_integer(total.iter()), expected);
    }

    #[test]
    fn decimals_are_those_of_dashu(
        base in prop_oneof![Just(0), Just(10), Just(u64::MAX), any::<u64>()],
        exponent in 0..140usize,
    ) {
        let power = Natural::from(base).pow(exponent);
        for number in [power.clone().max(Natural::ONE) - 1u8, power] {
            let mut text = String::new();
            write_decimal(&number, &mut text);
            prop_assert_eq!(text, number.to_string());
        }
    }

    #[test]
    fn roots_are_found(
        roots in prop::collection::btree_set((-50..50i64, 1..40i64).prop_map(|(n, d)| fraction(n, d)), 0..12),
    ) {
        fn found<F: Field>(field: &F, roots: &[Rational]) -> Vec<Rational> {
            let linear = |root: &Rational| [field.neg(&field.rational(root).unwrap()), field.one()];
            let with_repeats = roots.iter().chain(roots.first());
            let product =
                with_repeats.fold(vec![field.integer(3)], |p, root| univariate::mul(field, &p, &linear(root)));
            let mut found = field.rational_roots(&product);
            found.sort();
            found
        }
        let (control, roots) = (Control::default(), Vec::from_iter(roots));
        prop_assert_eq!(&found(&Zp::new(PRIME, &control), &roots), &roots);
        prop_assert_eq!(&found(&Rationals::new(&control), &roots), &roots);
    }
}

#[test]
fn a_large_rational_root_is_lifted_and_irrational_ones_are_not() {
    let rationals = Rationals::new(&Control::default());
    let root = fraction(-7, 3).pow(91);
    let polynomial = univariate::mul(&rationals, &[-root.clone(), Rational::ONE], &[(-2).into(), 0.into(), 1.into()]);
    assert_eq!(rationals.rational_roots(&polynomial), [root]);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn roots_modulo_a_small_prime_are_those_that_a_search_finds(
        prime in prop::sample::select(vec![2u64, 3, 7, 257]),
        coefficients in prop::collection::vec(0..300i64, 0..12),
    ) {
        let field = Zp::new(prime, &Control::default());
        let polynomial = Vec::from_iter(coefficients.iter().map(|&c| field.integer(c)).chain([1]));
        let mut roots = factor::finite::roots(&field, &polynomial);
        roots.sort_unstable();
        let expected = (0..prime).filter(|point| univariate::evaluate(&field, &polynomial, point) == 0);
        prop_assert_eq!(roots, Vec::from_iter(expected));
    }

    #[test]
    fn no_product_is_proved_irreducible(
        factors in [prop::collection::vec(-8..9i64, 1..5), prop::collection::vec(-8..9i64, 1..5)],
    ) {
        let rationals = Rationals::new(&Control::default());
        let [a, b] = factors.map(|factor| Vec::from_iter(factor.into_iter().chain([2]).map(Rational::from)));
        let product = univariate::mul(&rationals, &a, &b);
        prop_assert!(!factor::irreducible::by_coefficients(&product));
        prop_assert!(!factor::irreducible::by_degree_patterns(&product, rationals.control()));
    }
}

#[test]
fn known_irreducible_polynomials_are_proved_so() {
    let sparse = |terms: &[(usize, i64)]| {
        let mut dense = vec![Rational::ZERO; terms[0].0 + 1];
        terms.iter().for_each(|&(power, coefficient)| dense[power] = coefficient.into());
        dense
    };
    // The polynomials of Eisenstein, of Dumas, and Φ₇₅.
    assert!(factor::irreducible::by_coefficients(&sparse(&[(5000, 1), (0, -2)])));
    assert!(factor::irreducible::by_coefficients(&sparse(&[(4, 1), (1, 27), (0, 27)])));
    let cyclotomic = [(40, 1), (35, -1), (25, 1), (20, -1), (15, 1), (5, -1), (0, 1)];
    assert!(factor::irreducible::by_coefficients(&sparse(&cyclotomic)));
    // Selmer's theorem.
    assert!(factor::irreducible::by_degree_patterns(&sparse(&[(70, 1), (1, -1), (0, -1)]), &Control::default()));
}

#[test]
fn the_hash_is_siphash() {
    // The value of SipHash-1-3 with the key 0 on no bytes.
    assert_eq!(hash_of(&()), 0xd1fb_a762_150c_532c);
}

#[test]
fn primality_agrees_with_trial_division() {
    for n in 0..3000u64 {
        assert_eq!(is_prime(n), n >= 2 && (2..n).all(|d| n % d != 0), "{n}");
    }
    assert!(is_prime(PRIME) && !is_prime(3_215_031_751));
}

#[test]
fn growing_denominators_take_half_the_primes() {
    let control = crate::control::Control::default();
    let step =
        |number: &Rational| Some(number * Rational::from_parts(1_000_003.into(), 999_983u32.into()) + Rational::ONE);
    let numbers: Vec<Rational> = std::iter::successors(Some(Rational::ONE), step).take(300).collect();
    let mut residues = Residues::new(numbers.len());
    // The last number has 6000 bits in both numerator and denominator. 125 primes are enough for only one of the two,
    // so the denominator must be guessed.
    let found = primes_for(&0).take(125).find_map(|prime| {
        let field = Zp::new(prime, &control);
        residues.absorb(&field, Vec::from_iter(numbers.iter().map(|number| field.rational(number).unwrap())));
        residues.guess(&control)
    });
    assert_eq!(found, Some(numbers));
}

#[test]
fn a_bundle_is_the_product_of_its_fields() {
    let control = Control::default();
    let mut primes = bundle_primes_for(&0);
    let bundle = Bundle::new(std::array::from_fn(|_| primes.next().unwrap()), &control, &Default::default());
    let [a, b] = [fraction(-7, 3), fraction(-5, 11).pow(31)];
    let [image_of_a, image_of_b] = [&a, &b].map(|number| bundle.rational(number).unwrap());
    let quotient = bundle.div(&bundle.sub(&image_of_a, &image_of_b), &bundle.add(&image_of_a, &bundle.integer(-2)));
    let expected = (&a - b) / (&a - Rational::from(2));
    let images = bundle.fields().each_ref().map(|field| vec![field.rational(&expected).unwrap()]);
    assert_eq!(bundle.images(vec![quotient]), images);
    assert_eq!(bundle.rational_roots(&[bundle.neg(&image_of_a), bundle.one()]), [a]);
    let first_prime = bundle.integer(bundle.characteristic() as i64);
    assert!(!bundle.is_zero(&first_prime));
    assert!(Control::guard::<_, Error>(|| Ok(bundle.inv(&first_prime))).is_err());
}
