//! Profiles, and the checks that hold all along them rather than only at their ends.

use std::sync::Arc;

use super::fields::Fields;
use super::keys::Sign;
use super::reader::Checked;
use super::tree::Item;
use crate::capacity::QUADRATURE;
use crate::numeric::{Xi, search};
use crate::section::{CurvedProfile, Profile};
use crate::units::Evaluated;

impl Fields<'_> {
    /// A quantity, a pair, or a formula in x over the range.
    pub fn profile(&self, key: &str, range: Checked<[f64; 2]>) -> Checked<Profile> {
        let (node, (kind, sign)) = (self.required(key)?, self.kind(key));
        if matches!(node.item, Item::List(_)) {
            return self.pair(key).map(Profile::Linear);
        }
        let Ok(Evaluated { value, formula: Some(formula) }) = self.evaluate(node, kind) else {
            return self.quantity(key).map(|value| Profile::Linear([value; 2]));
        };
        let formula = formula.scaled(kind.factor(value).map_err(|fault| self.refuse_node(key, node, fault))?);
        let (range, spent) = (range?, self.reader.work.get());
        let breaks =
            formula.breaks(range, QUADRATURE.most.saturating_sub(spent) / formula.terms()).map_err(|x| {
                let help = "look for a division by zero, a negative root or an overflow";
                self.refuse(key, format!("is not finite near x = {}", self.length(x)), help)
            })?;
        self.reader.work.set(spent + (breaks.len() + 1) * formula.terms());
        QUADRATURE.check(self.reader.work.get()).map_err(|error| self.adopt(key, error))?;

        let profile = Profile::Curved(Arc::new(CurvedProfile { formula, range, breaks }));
        if sign != Sign::Any
            && let Some(x) = shortfall(&profile, &Profile::ZERO, range, sign)
        {
            let verb = if sign == Sign::Positive { "reaches zero or less" } else { "is negative" };
            let help = "x is the position along the whole shaft, not within the segment";
            return Err(self.refuse(key, format!("{verb} at x = {}", self.length(x)), help));
        }
        Ok(profile)
    }
}

/// The x at which `upper` − `lower` is least, if it fails to have the sign there.
pub(super) fn shortfall(upper: &Profile, lower: &Profile, range: [f64; 2], sign: Sign) -> Option<f64> {
    let margin = |at: Xi| upper.at(at) - lower.at(at);
    let curves: Vec<_> = upper.curve().into_iter().chain(lower.curve()).collect();
    let (at, noise) = if curves.is_empty() {
        let at = if margin(Xi::END) < margin(Xi::START) { Xi::END } else { Xi::START };
        (at, 4.0 * f64::EPSILON * upper.at(at).abs())
    } else {
        let panels = CurvedProfile::panels(curves, range);
        (
            search::maximum(&panels, |at| -margin(at)).0,
            1e-12 * search::maximum(&panels, |at| upper.at(at).abs()).1,
        )
    };
    let holds = if sign == Sign::Positive { margin(at) > noise } else { margin(at) >= -noise };
    (!holds).then(|| at.between(range))
}
