//! When two numbers count as equal.

use podium_problem_core::TokenRules;

/// A finite decimal number: an optional sign, digits with an optional point, an optional exponent.
#[inline]
pub(super) fn parse(token: &[u8]) -> Option<f64> {
    let number: f64 = fast_float2::parse(token).ok()?;
    number.is_finite().then_some(number)
}

/// As [`parse`], but a number that is too small for a double does not become zero.
#[inline]
pub(super) fn parse_strictly(token: &[u8]) -> Option<f64> {
    let number = parse(token)?;
    let mut digits = token
        .iter()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    if number == 0.0 && digits.any(|digit| (b'1'..=b'9').contains(digit)) {
        return Some(0.0_f64.next_up().copysign(number));
    }
    Some(number)
}

pub(super) fn icpc(found: f64, expected: f64, rules: &TokenRules) -> bool {
    let difference = (found - expected).abs();
    rules
        .absolute_tolerance
        .is_some_and(|tolerance| difference <= tolerance)
        || rules
            .relative_tolerance
            .is_some_and(|tolerance| difference <= tolerance * expected.abs())
}

pub(super) fn omegaup(found: &[u8], expected: &[u8], tolerance: f64) -> bool {
    let (found, expected) = match (parse(found), parse(expected)) {
        (Some(found), Some(expected)) => (found, expected),
        (found, expected) => return found.is_none() && expected.is_none(),
    };
    let difference = (found - expected).abs();
    if difference <= 1.5 * tolerance {
        true
    } else if found == 0.0 || expected == 0.0 || difference < f64::MIN_POSITIVE {
        difference <= tolerance * f64::MIN_POSITIVE
    } else {
        difference / found.abs().max(expected.abs()) <= tolerance
    }
}
