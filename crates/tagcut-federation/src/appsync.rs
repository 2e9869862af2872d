//! What AWS AppSync defines for every schema.

use tagcut_diagnostics::internal::{Help, Setting};

/// Its scalars and directives.
pub const PRELUDE: &str = "\
scalar AWSDate
scalar AWSDateTime
scalar AWSEmail
scalar AWSIPAddress
scalar AWSJSON
scalar AWSPhone
scalar AWSTime
scalar AWSTimestamp
scalar AWSURL

directive @aws_api_key on OBJECT | INTERFACE | FIELD_DEFINITION | INPUT_OBJECT
directive @aws_auth(cognito_groups: [String]) on OBJECT | FIELD_DEFINITION
directive @aws_cognito_user_pools(cognito_groups: [String]) \
    on OBJECT | INTERFACE | FIELD_DEFINITION | INPUT_OBJECT
directive @aws_iam on OBJECT | INTERFACE | FIELD_DEFINITION | INPUT_OBJECT
directive @aws_lambda on OBJECT | INTERFACE | FIELD_DEFINITION | INPUT_OBJECT
directive @aws_oidc on OBJECT | INTERFACE | FIELD_DEFINITION | INPUT_OBJECT
directive @aws_publish(subscriptions: [String]) on FIELD_DEFINITION
directive @aws_subscribe(mutations: [String]) on FIELD_DEFINITION
directive @canonical \
    on OBJECT | INTERFACE | UNION | ENUM | INPUT_OBJECT | FIELD_DEFINITION | INPUT_FIELD_DEFINITION
directive @hidden \
    on OBJECT | INTERFACE | UNION | ENUM | INPUT_OBJECT | FIELD_DEFINITION | INPUT_FIELD_DEFINITION
directive @renamed(to: String!) \
    on OBJECT | INTERFACE | UNION | ENUM | INPUT_OBJECT | FIELD_DEFINITION | INPUT_FIELD_DEFINITION
";

pub(crate) fn help_for_undefined(name: &str) -> Option<Help> {
    // Whoever wrote `@hidden` may have meant to hide something, which the prelude would not do.
    if name == "@hidden" || !defines(name) {
        return None;
    }
    Some(
        Help::from(format!("AWS AppSync defines `{name}`: "))
            .turn_on(Setting::Prelude(Some("appsync"))),
    )
}

/// Each definition is one line, whose second word is its name.
fn defines(name: &str) -> bool {
    PRELUDE
        .lines()
        .any(|line| line.split([' ', '(']).nth(1) == Some(name))
}
