//! The constants in `bins ≤ factor · OPT + additive`. The guide derives them.

use super::setting::Case;
use crate::number::Ratio;

/// The factor and the additive term at ε = 1/`denominator`.
pub fn guarantee(case: Case, denominator: u64) -> (Ratio, Ratio) {
    let number = |value: u64| Ratio::from(value);
    let (inverse, epsilon) = (number(denominator), number(denominator).recip());
    let classes = inverse.pow(3);
    if case == Case::FewItems {
        return (number(1) + number(2) * epsilon, classes);
    }
    let loss = number(1) + &epsilon;
    let windows = inverse.pow(2) * number(denominator + 1);
    let pooled_item = number(denominator - 1).recip();
    let growth = &loss + number(3) * &pooled_item;
    let additive = &growth * (loss.pow(3) + classes + &windows) + windows * pooled_item + number(3);
    (growth * loss.pow(4) + epsilon.pow(2), additive)
}
