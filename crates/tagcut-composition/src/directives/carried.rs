//! One use of a directive that is carried.

use tagcut_schema::AppliedDirective;

use super::kind::Kind;
use super::requirement::Requirement;
use crate::service::GraphId;

#[derive(Clone)]
pub(crate) struct Carried<'a> {
    pub kind: Kind,
    /// As the supergraph has them, without parentheses.
    pub arguments: String,
    pub graph: GraphId,
    /// Where it is written. For a use that combines several, the first of them.
    pub applied: AppliedDirective<'a>,
    /// What an access directive that combines several requires.
    pub requirement: Option<Requirement>,
}

pub(crate) fn only_access<'c, 'a>(
    directives: &'c [Carried<'a>],
) -> impl Iterator<Item = &'c Carried<'a>> + Clone {
    directives.iter().filter(|carried| carried.kind.is_access())
}

impl Requirement {
    /// What the uses of one kind of directive require together. `None` if that has too many
    /// alternatives.
    pub(crate) fn of<'c, 'a: 'c>(
        kind: Kind,
        directives: impl IntoIterator<Item = &'c Carried<'a>>,
    ) -> Option<Self> {
        let mut all = Self::nothing();
        for carried in directives {
            if carried.kind != kind {
                continue;
            }
            all = match &carried.requirement {
                Some(combined) => all.and(combined)?,
                None => all.and(&Self::read(carried.applied))?,
            };
        }
        Some(all)
    }
}
