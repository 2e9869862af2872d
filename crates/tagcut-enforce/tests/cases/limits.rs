//! Each limit takes what is at it, and refuses one more.

use tagcut_enforce::{BadResponse, Enforcer, Limits, RefusalKind, Request};

use crate::enforcer;

fn limited(change: impl Fn(&mut Limits)) -> Enforcer {
    let mut limits = Limits::default();
    change(&mut limits);
    enforcer().limits(limits)
}

#[track_caller]
fn needs(amount: usize, request: &Request<'_>, set: impl Fn(&mut Limits, usize)) {
    assert!(limited(|it| set(it, amount)).check(request).is_ok());
    let refusal = limited(|it| set(it, amount - 1))
        .check(request)
        .unwrap_err();
    assert_eq!(refusal.kind(), RefusalKind::TooComplex);
}

#[test]
fn of_a_document() {
    let request = Request::new("{ post { next { id } } ...F } fragment F on Query { tier }");
    needs(18, &request, |limits, it| limits.tokens = it);
    needs(3, &request, |limits, it| limits.depth = it);
    needs(5, &request, |limits, it| limits.fields = it);
}

#[test]
fn of_a_variable() {
    let typed = Request::new("query($a: Filter) { echo(filter: $a) }")
        .with_variables(r#"{"a": {"text": "", "and": {"text": ""}}}"#);
    needs(2, &typed, |limits, it| limits.variable_depth = it);
    let untyped = Request::new("query($a: [Any]) { echo(anys: $a) }")
        .with_variables(r#"{"a": [{"b": [1]}]}"#);
    needs(3, &untyped, |limits, it| limits.variable_depth = it);
}

#[test]
fn of_fragments_inside_fragments() {
    let mut document = "{ ...F0 } fragment F300 on Query { tier }".to_owned();
    for number in 0..300 {
        document += &format!(" fragment F{number} on Query {{ ...F{} }}", number + 1);
    }
    let refusal = enforcer().check(&Request::new(document)).unwrap_err();
    assert_eq!(refusal.kind(), RefusalKind::TooComplex);
}

#[test]
fn of_an_answer() {
    let answer = br#"{"data":{"tier":"FREE"}}"#;
    let screen = |bytes, answer: &[u8]| {
        let enforcer = limited(|it| it.response_bytes = bytes);
        let checked = enforcer.check(&Request::new("{ tier }")).unwrap();
        checked.screen(answer).err()
    };
    assert_eq!(screen(answer.len(), answer), None);
    assert_eq!(
        screen(answer.len() - 1, answer),
        Some(BadResponse::TooLarge)
    );
    // The plain error makes it longer.
    assert_eq!(
        screen(40, br#"{"data":{"tier":"STAFF"}}"#),
        Some(BadResponse::TooLarge)
    );

    let enforcer = limited(|it| it.response_bytes = 40);
    let checked = enforcer.check(&Request::new("{ __schema { types { name } } }"));
    assert!(
        checked
            .unwrap()
            .answer()
            .unwrap()
            .contains("RESPONSE_TOO_LARGE")
    );
}
