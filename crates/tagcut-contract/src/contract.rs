use std::io;
use std::ops::Deref;
use std::sync::Arc;

use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy, Source};
use tagcut_federation::Dialect;
use tagcut_federation::internal::{Pipeline, Purpose};
use tagcut_schema::{Api, TypeKind, View, Visibility};

use crate::{Evaluation, Filter, TaggedSchema};

/// An [`Evaluation`] that passed the guards and has no conflicts, so that its visible part is a
/// valid schema.
///
/// It is immutable, `Send + Sync` and cheap to clone.
#[derive(Clone, Debug)]
pub struct Contract {
    evaluation: Arc<Evaluation>,
    visibility: Arc<Visibility>,
    warnings: Arc<[Diagnostic]>,
}

impl Contract {
    pub(crate) fn new(evaluation: Evaluation, warnings: Vec<Diagnostic>) -> Self {
        let mut visibility =
            Visibility::new(&evaluation.schema, |element| evaluation.shows(element));
        for &directive in &evaluation.verdicts.kept {
            visibility.keep_uses_of(directive);
        }
        Self {
            evaluation: evaluation.into(),
            visibility: visibility.into(),
            warnings: warnings.into(),
        }
    }

    /// The visible part of the schema, through readers that cannot leave it.
    pub fn api(&self) -> Api<'_> {
        self.visible_part().into()
    }

    /// The visible part of the schema.
    #[deprecated(note = "its readers also lead to hidden elements; use `api`, or \
            `View::from(contract.api())`")]
    pub fn view(&self) -> View<'_> {
        self.visible_part()
    }

    fn visible_part(&self) -> View<'_> {
        View::new(&self.evaluation.schema, &self.visibility)
    }

    /// The API schema as SDL.
    pub fn to_sdl(&self) -> String {
        self.visible_part().to_sdl()
    }

    /// Writes what [`to_sdl`](Self::to_sdl) gives, a part at a time.
    ///
    /// # Errors
    ///
    /// Passes on the errors of `out`.
    pub fn write_sdl(&self, out: impl io::Write) -> io::Result<()> {
        self.visible_part().write_sdl(out)
    }

    /// The guards' warnings and notes. Those from loading the schema are not among them.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The same API in standard GraphQL, or `None` if it has no tagged type and so is that already.
    ///
    /// The result is cut from a new schema, which has only what this contract shows.
    ///
    /// # Errors
    ///
    /// A name that lowering needs may be taken, and a value that relies on a null member no longer
    /// fits. `policy` may allow that as any bad default.
    pub fn lower_tagged_types(&self, policy: &Policy) -> Result<Option<Self>, Diagnostics> {
        let view = self.visible_part();
        if view.types().all(|ty| ty.kind() != TypeKind::Tagged) {
            return Ok(None);
        }
        self.load_printed(
            Source::new("<lowered schema>", view.to_lowered_sdl()?),
            policy,
        )
        .map(Some)
    }

    /// The same API in standard GraphQL, cut from a new schema in which nothing hidden exists.
    #[doc(hidden)]
    pub fn printed_and_loaded(&self, more_definitions: &str) -> Result<Self, Diagnostics> {
        // Whatever is wrong with the printed text was allowed when the contract was cut.
        let mut policy = Policy::new();
        for code in tagcut_validator::codes::ALL {
            policy = policy.clone().allow(code).unwrap_or(policy);
        }
        let sdl = self.visible_part().to_lowered_sdl()? + more_definitions;
        self.load_printed(Source::new("<contract>", sdl), &policy)
    }

    fn load_printed(&self, source: Source, policy: &Policy) -> Result<Self, Diagnostics> {
        let pipeline = Pipeline {
            purpose: Purpose::Printed,
            dialect: Some(Dialect::Plain),
            ..Pipeline::default()
        };
        let verdict = pipeline.draft([source], []).validate(policy, &|_, _| {});
        let (schema, federation) = verdict.map_err(|rejected| rejected.diagnostics)?;
        let filter = Filter::new().keep_directives(self.filter().kept_directives());
        Ok(Self::new(
            TaggedSchema::new(schema, federation).evaluate(&filter),
            Vec::new(),
        ))
    }
}

impl Deref for Contract {
    type Target = Evaluation;

    fn deref(&self) -> &Evaluation {
        &self.evaluation
    }
}
