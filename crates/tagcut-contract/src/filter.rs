use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tagcut_diagnostics::Location;

/// What becomes of types that no operation can reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unreachable {
    /// They stay.
    #[default]
    Keep,
    /// They are hidden, as Apollo GraphOS hides them.
    Hide,
    /// Only what a response can contain stays: an object no longer reaches the unions that list it,
    /// and an interface reaches its objects only when a field returns it.
    HideStrictly,
}

tagcut_diagnostics::named_values!(Unreachable {
    Keep = "keep",
    Hide = "hide",
    HideStrictly = "hide-strictly",
});

/// What defines a contract: tags to include and exclude, patterns to show and hide, and options.
///
/// The empty filter hides only what is `@inaccessible`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Filter {
    pub(crate) included: Vec<SmolStr>,
    pub(crate) excluded: Vec<SmolStr>,
    pub(crate) shown: Vec<SmolStr>,
    pub(crate) hidden: Vec<SmolStr>,
    /// `None` unless operations were given, which makes an include list even if they use nothing.
    pub(crate) used: Option<Vec<Use>>,
    pub(crate) unreachable: Unreachable,
    pub(crate) cascade: bool,
    pub(crate) include_referenced: bool,
    pub(crate) kept_directives: Vec<SmolStr>,
    pub(crate) written: Written,
}

/// An element that some operation names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    /// Its schema coordinate.
    pub coordinate: String,
    /// For the abstract type of a fragment, the other one that it is spread in.
    pub within: Option<String>,
    /// Where an operation first names it.
    pub location: Location,
}

/// How a filter was given, for diagnostics. It makes no difference to the contract, nor to
/// equality.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    pub has_include_list: bool,
    pub include_list: Option<Location>,
    tags: FxHashMap<SmolStr, Location>,
    patterns: FxHashMap<SmolStr, Location>,
}

impl Written {
    pub(crate) fn pattern(&self, text: &str) -> Option<Location> {
        self.patterns.get(text).cloned()
    }

    pub(crate) fn tag(&self, name: &str) -> Option<Location> {
        self.tags.get(name).cloned()
    }
}

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Written {}

impl std::hash::Hash for Written {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

impl Filter {
    /// The empty filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds tags to the include list. Once it has one, what carries none of them is hidden.
    ///
    /// An empty list hides nothing, so a list that is computed, as from a user's roles, needs a
    /// check for that.
    pub fn include(mut self, tags: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.included.extend(tags.into_iter().map(SmolStr::new));
        self.written.has_include_list = true;
        self
    }

    /// Adds tags to the exclude list. What carries one is hidden, whatever else it carries.
    pub fn exclude(mut self, tags: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.excluded.extend(tags.into_iter().map(SmolStr::new));
        self
    }

    /// Treats what these patterns match as if it had an included tag. Like a tag, a pattern makes
    /// an include list.
    ///
    /// A pattern is a schema coordinate in which `*` stands for any run of name characters, and
    /// `{a,b}` for alternatives. The contract fails if one is malformed or matches nothing.
    ///
    /// ```
    /// # use tagcut_contract::Filter;
    /// let filter = Filter::new()
    ///     .show(["Query.me", "User.{name,*Email}"])
    ///     .hide(["User.recoveryEmail"]);
    /// ```
    pub fn show(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.shown.extend(patterns.into_iter().map(SmolStr::new));
        self.written.has_include_list = true;
        self
    }

    /// Treats what these [patterns](Self::show) match as if it had an excluded tag. Hiding beats
    /// showing.
    pub fn hide(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.hidden.extend(patterns.into_iter().map(SmolStr::new));
        self
    }

    /// Shows what operations use, and what that needs to be valid.
    #[doc(hidden)]
    pub fn with_uses(mut self, uses: impl IntoIterator<Item = Use>) -> Self {
        self.used.get_or_insert_default().extend(uses);
        self
    }

    /// Records where a pattern is written.
    #[doc(hidden)]
    pub fn with_pattern_at(mut self, pattern: &str, location: Location) -> Self {
        self.written
            .patterns
            .entry(pattern.into())
            .or_insert(location);
        self
    }

    /// Sets what becomes of unreachable types.
    pub fn unreachable(mut self, unreachable: Unreachable) -> Self {
        self.unreachable = unreachable;
        self
    }

    /// Resolves conflicts by hiding more.
    pub fn cascade(mut self, enabled: bool) -> Self {
        self.cascade = enabled;
        self
    }

    /// Shows the untagged scalars, enums and input types that visible elements refer to.
    pub fn include_referenced(mut self, enabled: bool) -> Self {
        self.include_referenced = enabled;
        self
    }

    /// Keeps the definitions and uses of these directives in the API schema. A leading `@` is
    /// optional.
    pub fn keep_directives(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        for name in names {
            let bare = name.as_ref().trim_start_matches('@');
            self.kept_directives.push(bare.into());
        }
        self
    }

    /// Records where the include list is written.
    #[doc(hidden)]
    pub fn with_include_list_at(mut self, location: Location) -> Self {
        self.written.include_list = Some(location);
        self
    }

    /// Records where a tag is written.
    #[doc(hidden)]
    pub fn with_tag_at(mut self, tag: &str, location: Location) -> Self {
        self.written.tags.entry(tag.into()).or_insert(location);
        self
    }

    /// The include list.
    pub fn included_tags(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.included.iter().map(SmolStr::as_str)
    }

    /// The exclude list.
    pub fn excluded_tags(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.excluded.iter().map(SmolStr::as_str)
    }

    /// The patterns to show.
    pub fn shown_patterns(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.shown.iter().map(SmolStr::as_str)
    }

    /// The patterns to hide.
    pub fn hidden_patterns(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.hidden.iter().map(SmolStr::as_str)
    }

    /// Whether it shows what some operations use.
    #[doc(hidden)]
    pub fn has_uses(&self) -> bool {
        self.used.is_some()
    }

    /// The directives to keep, without their `@`.
    pub fn kept_directives(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.kept_directives.iter().map(SmolStr::as_str)
    }

    pub(crate) fn has_include_list(&self) -> bool {
        !self.included.is_empty() || self.shows_by_name()
    }

    pub(crate) fn shows_by_name(&self) -> bool {
        !self.shown.is_empty() || self.used.is_some()
    }

    pub(crate) fn has_tags(&self) -> bool {
        !self.included.is_empty() || !self.excluded.is_empty()
    }
}
