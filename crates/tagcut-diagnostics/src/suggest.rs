use std::cell::Cell;

/// Comparisons of one character with another that a run may spend on suggestions.
const BUDGET: usize = 20_000_000;

/// What looking at a candidate costs even when its length rules it out.
const COST_OF_A_LOOK: usize = 8;

/// Finds the name that was probably meant.
///
/// One suggester has a fixed budget for all its searches and suggests nothing once that is spent,
/// so many unknown names in a large schema do not take quadratic time.
#[derive(Debug)]
pub struct Suggester {
    budget: Cell<usize>,
}

impl Default for Suggester {
    fn default() -> Self {
        Self {
            budget: Cell::new(BUDGET),
        }
    }
}

impl Suggester {
    /// A suggester with a full budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// The candidate nearest to `name`, if one is near enough to be a slip. The earliest wins a
    /// tie.
    pub fn nearest<'a>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        // A slip changes one character in three at most, or one of a shorter name.
        let mut limit = name.len().max(3) / 3;
        let mut nearest = None;
        for candidate in candidates {
            self.spend(COST_OF_A_LOOK)?;
            if candidate == name || candidate.len().abs_diff(name.len()) > limit {
                continue;
            }
            self.spend(candidate.len().saturating_mul(name.len()))?;
            if candidate.eq_ignore_ascii_case(name) {
                return Some(candidate);
            }
            let distance = strsim::osa_distance(name, candidate);
            if distance <= limit && distance < name.len() {
                nearest = Some(candidate);
                // Only a nearer candidate may replace this one.
                limit = distance - 1;
            }
        }
        nearest
    }

    /// `None` once the budget is spent.
    fn spend(&self, cost: usize) -> Option<()> {
        self.budget.set(self.budget.get().saturating_sub(cost));
        (self.budget.get() > 0).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefers_another_case_then_the_nearest() {
        let suggester = Suggester::new();
        assert_eq!(
            suggester.nearest("Strng", ["Strong2", "String", "Int"]),
            Some("String")
        );
        assert_eq!(suggester.nearest("id", ["ix", "ID"]), Some("ID"));
        assert_eq!(suggester.nearest("Order", ["Query", "Int"]), None);
        assert_eq!(suggester.nearest("a", ["b"]), None);
    }

    #[test]
    fn stops_when_the_budget_is_spent() {
        let suggester = Suggester::new();
        assert_eq!(
            suggester.nearest("name", std::iter::repeat("a much longer name")),
            None
        );
        assert_eq!(suggester.nearest("Strng", ["String"]), None);
    }
}
