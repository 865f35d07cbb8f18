//! Numerals.
//!
//! Different numbers are different things, so every value needs one spelling: `0.50`, `1/2` and
//! `5e-1` are all `0.5`. It is an integer if it can be, else a decimal, else a reduced fraction.

use std::borrow::Cow;

use num_bigint::BigUint;
use num_integer::Integer;

use super::limits::NUMBER_LENGTH;

/// The length of the numeral that `bytes` starts with.
pub(super) fn length(bytes: &[u8]) -> usize {
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits(1);
    match bytes[end..] {
        [b'/', b'0'..=b'9', ..] => return digits(end + 1),
        [b'.', b'0'..=b'9', ..] => end = digits(end + 1),
        _ => {}
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// The normal spelling of a numeral, or why it has none.
pub(super) fn normal(numeral: &str) -> Result<Cow<'_, str>, String> {
    let too_long = || format!("this number has more than the limit of {NUMBER_LENGTH} digits");
    if numeral.len() > NUMBER_LENGTH {
        return Err(too_long());
    } else if numeral.bytes().all(|b| b.is_ascii_digit()) && !numeral.starts_with('0') {
        return Ok(Cow::Borrowed(numeral));
    }
    let (above, below) = fraction(numeral.trim_start_matches(['+', '-'])).ok_or_else(too_long)?;
    if below == BigUint::ZERO {
        return Err("this number divides by zero".to_owned());
    }
    let sign = if numeral.starts_with('-') && above != BigUint::ZERO { "-" } else { "" };
    let common = above.gcd(&below);
    let spelling = format!("{sign}{}", spelt(&(above / &common), &(below / &common)));
    if spelling.len() > NUMBER_LENGTH { Err(too_long()) } else { Ok(Cow::Owned(spelling)) }
}

fn power_of_ten(exponent: usize) -> BigUint {
    BigUint::from(10u8).pow(exponent as u32)
}

/// Numerator and denominator, unless the exponent is out of all range.
fn fraction(unsigned: &str) -> Option<(BigUint, BigUint)> {
    if let Some((above, below)) = unsigned.split_once('/') {
        return Some((above.parse().ok()?, below.parse().ok()?));
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: BigUint = format!("{whole}{decimals}").parse().ok()?;
    let shift = exponent.parse::<isize>().ok()?.checked_sub_unsigned(decimals.len())?;
    let scale =
        (shift.unsigned_abs() <= 2 * NUMBER_LENGTH).then(|| power_of_ten(shift.unsigned_abs()))?;
    Some(if shift < 0 { (digits, scale) } else { (digits * scale, 1u8.into()) })
}

fn spelt(above: &BigUint, below: &BigUint) -> String {
    // A denominator of only twos and fives has fewer of each than it has bits.
    let places = below.bits() as usize;
    let (scaled, remainder) = (above * power_of_ten(places)).div_rem(below);
    if remainder != BigUint::ZERO {
        return format!("{above}/{below}");
    }
    let digits = format!("{scaled:0>width$}", width = places + 1);
    let (whole, decimals) = digits.split_at(digits.len() - places);
    match decimals.trim_end_matches('0') {
        "" => whole.to_owned(),
        decimals => format!("{whole}.{decimals}"),
    }
}
