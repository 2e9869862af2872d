//! One use of a directive that is carried.

use tagcut_federation::internal::Requirement;
use tagcut_schema::AppliedDirective;

use super::kind::Kind;
use crate::service::GraphId;

#[derive(Clone)]
pub(crate) struct Carried<'a> {
    pub kind: Kind,
    /// As the supergraph has them, without parentheses.
    pub arguments: String,
    pub graph: GraphId,
    /// Whether it is the subgraph's own directive, which has the name of one of federation's.
    pub is_adopted: bool,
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

/// What the uses of one kind of directive require together. `None` if that has too many
/// alternatives.
pub(crate) fn requirement_of<'c, 'a: 'c>(
    kind: Kind,
    directives: impl IntoIterator<Item = &'c Carried<'a>>,
) -> Option<Requirement> {
    let mut all = Requirement::nothing();
    for carried in directives {
        if carried.kind != kind {
            continue;
        }
        all = match &carried.requirement {
            Some(combined) => all.and(combined)?,
            None => all.and(&Requirement::read(carried.applied.syntax()))?,
        };
    }
    Some(all)
}
