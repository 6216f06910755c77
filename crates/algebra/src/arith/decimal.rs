//! Decimal digits, written straight into a text. For numbers of a few words this is several times faster than `dashu`.

use std::fmt::Write;

use dashu_base::DivRemAssign;

use super::Natural;

const CHUNK_DIGITS: usize = 18;
const CHUNK: u64 = 10u64.pow(CHUNK_DIGITS as u32);
/// Repeated division takes quadratic time, so longer numbers are left to `dashu`.
const MOST_WORDS: usize = 48;

pub fn write_decimal(mut number: Natural, text: &mut String) {
    if number.as_words().len() > MOST_WORDS {
        // Writing to a string cannot fail.
        let _ = write!(text, "{number}");
        return;
    }
    let mut digits = [b'0'; 20 * MOST_WORDS + CHUNK_DIGITS];
    let mut start = digits.len();
    while !number.is_zero() {
        start -= CHUNK_DIGITS;
        write_chunk(number.div_rem_assign(CHUNK), &mut digits[start..start + CHUNK_DIGITS]);
    }
    let first = (start..digits.len()).find(|&place| digits[place] != b'0').unwrap_or(digits.len() - 1);
    text.push_str(str::from_utf8(&digits[first..]).expect("digits are ASCII"));
}

fn write_chunk(chunk: u64, digits: &mut [u8]) {
    const MILLION: u64 = 1_000_000;
    let groups = [chunk / MILLION / MILLION, chunk / MILLION % MILLION, chunk % MILLION].map(|group| group as u32);
    for (group, digits) in groups.into_iter().zip(digits.as_chunks_mut::<6>().0) {
        let pairs = [group / 10_000, group / 100 % 100, group % 100].map(|pair| pair as u8);
        digits.copy_from_slice(pairs.map(|pair| [b'0' + pair / 10, b'0' + pair % 10]).as_flattened());
    }
}
