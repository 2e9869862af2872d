//! Any request gets what it would get if nothing hidden existed, and what is forwarded is valid.
//! The input is a JSON body, or a document and its variables with a `~` between them.
#![no_main]

mod enforced;

use std::sync::LazyLock;

use tagcut::Filter;
use tagcut_enforce::{Enforcer, RefusalKind, Request};

static ENFORCER: LazyLock<Enforcer> =
    LazyLock::new(|| Enforcer::new(&enforced::contract()).unwrap());
static WITH_NOTHING_TO_HIDE: LazyLock<Enforcer> = LazyLock::new(|| {
    let printed = enforced::contract().to_sdl();
    Enforcer::new(&enforced::cut(&printed, &Filter::new())).unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let request = match (Request::from_json(text), text.split_once('~')) {
        (Ok(request), _) => request,
        (Err(_), Some((document, variables))) => Request::new(document).with_variables(variables),
        (Err(_), None) => Request::new(text),
    };
    match (
        ENFORCER.check(&request),
        WITH_NOTHING_TO_HIDE.check(&request),
    ) {
        (Ok(checked), Ok(other)) => {
            assert_eq!(checked.answer(), other.answer());
            let forwarded = checked.to_json();
            assert_eq!(forwarded, other.to_json());
            // The aliases that were added may take it past a limit.
            if let Err(refusal) = ENFORCER.check(&Request::from_json(&forwarded).unwrap()) {
                assert_eq!(
                    refusal.kind(),
                    RefusalKind::TooComplex,
                    "{forwarded} {refusal}"
                );
            }
        }
        (Err(refusal), Err(other)) => {
            assert_eq!(refusal.to_json(), other.to_json());
            serde_json::from_str::<serde_json::Value>(&refusal.to_json()).unwrap();
            assert!(!refusal.reasons().is_empty());
        }
        _ => panic!("what is hidden has changed the verdict"),
    }
});
