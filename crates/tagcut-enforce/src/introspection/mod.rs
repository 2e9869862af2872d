//! <https://spec.graphql.org/September2025/#sec-Schema-Introspection>, answered from the contract.

mod resolve;
mod select;

use tagcut_syntax::ast::Field;

use crate::checked::Checked;
use crate::json::{push_comma, push_key, quoted};
use crate::served::Served;
use resolve::{Object, Resolved};
use select::{Selected, Selector};

/// Aliases and lists can ask for the whole schema many times over.
pub(crate) struct TooLarge;

pub(crate) struct Introspector<'a> {
    served: &'a Served,
    selector: Selector<'a>,
}

impl<'a> Introspector<'a> {
    pub(crate) fn new(checked: &'a Checked) -> Option<Self> {
        Some(Self {
            served: &checked.served,
            selector: Selector::new(checked)?,
        })
    }

    /// Writes the `data` of an operation that selects nothing but introspection.
    pub(crate) fn root(&self, out: &mut String) -> Result<(), TooLarge> {
        let definition = self.selector.syntax.definition;
        let view = self.served.view();
        let root = view.root(definition.kind()).ok_or(TooLarge)?;
        let applies = |name: &str| {
            view.type_named(name)
                .is_some_and(|ty| ty == root || root.is_subtype_of(ty))
        };
        let fields = self
            .selector
            .collect(std::iter::once(definition.selections()), &applies);
        self.object(Object::Root(root), &self.selector.merge(&fields), out)
    }

    /// Writes the value of some `__schema` or `__type` fields that have one response key.
    pub(crate) fn field(&self, fields: &[Field<'a>], out: &mut String) -> Result<(), TooLarge> {
        for selected in self.selector.merge(fields) {
            self.value(
                resolve::meta_field(self.served, &selected),
                &selected.inner,
                out,
            )?;
        }
        Ok(())
    }

    fn object(
        &self,
        object: Object<'a>,
        selections: &[Selected<'a>],
        out: &mut String,
    ) -> Result<(), TooLarge> {
        out.push('{');
        for selected in selections {
            push_key(out, selected.key);
            self.value(
                resolve::field(self.served, object, selected),
                &selected.inner,
                out,
            )?;
        }
        out.push('}');
        Ok(())
    }

    fn value(
        &self,
        value: Resolved<'a>,
        inner: &[Selected<'a>],
        out: &mut String,
    ) -> Result<(), TooLarge> {
        if out.len() > self.served.limits.response_bytes {
            return Err(TooLarge);
        }
        match value {
            Resolved::Null => out.push_str("null"),
            Resolved::Boolean(value) => out.push_str(if value { "true" } else { "false" }),
            Resolved::Name(name) => out.extend(["\"", name, "\""]),
            Resolved::Text(text) => out.push_str(&quoted(&text)),
            Resolved::Object(object) => self.object(object, inner, out)?,
            Resolved::List(items) => {
                out.push('[');
                for item in items {
                    push_comma(out);
                    self.value(item, inner, out)?;
                }
                out.push(']');
            }
        }
        Ok(())
    }
}
