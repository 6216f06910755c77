use super::*;
use crate::control::Control;
use crate::error::{Error, Result};

const MIB: usize = 1 << 20;

fn within<T>(limit: usize, work: impl FnOnce() -> T) -> Result<T> {
    let _account = Account::open(limit, true);
    Control::guard(|| Ok(work()))
}

#[test]
fn a_claim_is_weighed_together_with_what_is_held() {
    assert_eq!(within(8 * MIB, || vec::<u8>(7 * MIB).capacity()), Ok(7 * MIB));
    let twice = within(8 * MIB, || [vec::<u8>(5 * MIB), vec::<u8>(5 * MIB)]);
    assert_eq!(twice, Err(Shortage::Account(8 * MIB).into()));
    assert!(matches!(within(8 * MIB, || vec::<u64>(usize::MAX)), Err(Error::Limit(_))));
}

#[test]
fn freed_memory_counts_no_more() {
    let total = within(8 * MIB, || (0..100).map(|_| vec::<u8>(5 * MIB).capacity()).sum::<usize>());
    assert_eq!(total, Ok(500 * MIB));
}

#[test]
fn small_blocks_add_up() {
    let hoard = |count: usize| within(4 * MIB, || collect((0..count).map(|_| Box::new([0u8; 1000]))).len());
    assert_eq!(hoard(3800), Ok(3800));
    assert!(hoard(4400).is_err());
}

#[test]
fn a_vector_grows_almost_to_the_limit() {
    let count = 5 * MIB / size_of::<u64>();
    assert_eq!(within(7 * MIB, || collect((0..count as u64).filter(|_| true)).len()), Ok(count));
}

#[test]
fn work_that_fits_one_limit_fits_every_higher_one() {
    let work = || {
        let first = collect((0..9 * MIB / 128).map(|_| [0u8; 64]).filter(|_| true));
        first.len() + vec::<u8>(4 * MIB).capacity()
    };
    let fits: Vec<bool> = (8..14).map(|limit| within(limit * MIB, work).is_ok()).collect();
    assert!(fits.is_sorted() && !fits[0] && fits[2], "{fits:?}");
}
