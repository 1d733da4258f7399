//! The arguments of the default output validator.

use podium_problem_core::TokenRules;

use crate::settings::non_negative;

/// The error is a clause that names the flag and the remedy.
pub(super) fn token_rules(flags: &[String]) -> Result<TokenRules, String> {
    let mut rules = TokenRules::default();
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let mut tolerance = || {
            let tolerance = flags.next().and_then(|text| non_negative(text));
            tolerance.map(Some).ok_or_else(|| {
                format!("{flag} needs a tolerance; write one after it, such as 1e-6")
            })
        };
        match &**flag {
            "case_sensitive" => rules.case_sensitive = true,
            "space_change_sensitive" => rules.space_sensitive = true,
            "float_absolute_tolerance" => rules.absolute_tolerance = tolerance()?,
            "float_relative_tolerance" => rules.relative_tolerance = tolerance()?,
            "float_tolerance" => {
                rules.absolute_tolerance = tolerance()?;
                rules.relative_tolerance = rules.absolute_tolerance;
            }
            _ => {
                return Err(format!(
                    "the default validator has no flag \"{flag}\"; use case_sensitive, space_change_sensitive, \
                     float_tolerance, float_absolute_tolerance or float_relative_tolerance, or add a custom validator"
                ));
            }
        }
    }
    Ok(rules)
}
