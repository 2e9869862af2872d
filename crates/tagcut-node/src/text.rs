//! Sources as JavaScript passes them.

use napi_derive::napi;
use tagcut::Source;

#[napi(object)]
pub struct Text {
    pub name: String,
    pub text: String,
}

impl From<Text> for Source {
    fn from(Text { name, text }: Text) -> Self {
        Self::new(name, text)
    }
}
