//! Checks that a tree accounts for every byte: spans nest in order, and each significant token is a
//! leaf, is punctuation or a keyword of the node that it is directly in, or was recorded as
//! skipped. The fuzzers use it too.

use tagcut_lexer::Lexer;
use tagcut_syntax::ast::{self, Definition, Selection, ValueKind};
use tagcut_syntax::{Document, Span};

struct Node {
    span: Span,
    /// The tokens that the node may hold outside its children. `None` for a leaf, which is one
    /// token.
    own: Option<&'static str>,
    children: Vec<Node>,
}

pub(crate) fn check(document: &Document) {
    let text = document.source().text();
    assert_eq!(
        Lexer::new(text)
            .map(|token| &text[token.span().range()])
            .collect::<String>(),
        text
    );
    assert!(
        document.skipped().is_sorted_by(|a, b| a.end() <= b.start()),
        "skipped spans overlap"
    );
    assert!(
        document.skipped().is_empty() || document.diagnostics().iter().any(|it| it.is_error()),
        "skipped in silence"
    );
    let children = document
        .definitions()
        .map(definition)
        .chain(document.field_set().map(selection));
    let braces = if document.field_set().is_empty() {
        ""
    } else {
        "{ }"
    };
    check_node(
        document,
        &branch(Span::new(0, text.len() as u32), braces, children),
    );
}

fn check_node(document: &Document, node: &Node) {
    let text = document.source().text();
    let significant = |span| Lexer::within(text, span).filter(|token| !token.kind().is_trivia());
    let Some(own) = node.own else {
        let tokens: Vec<_> = significant(node.span).map(|token| token.span()).collect();
        return assert_eq!(tokens, [node.span], "a leaf is one token");
    };
    let mut from = node.span.start();
    let end = Span::new(node.span.end(), node.span.end());
    for next in node.children.iter().map(|child| child.span).chain([end]) {
        assert!(
            from <= next.start(),
            "{next:?} is out of order in {:?}",
            &text[node.span.range()]
        );
        for token in significant(Span::new(from, next.start())) {
            let skipped = document.skipped();
            let around =
                skipped.get(skipped.partition_point(|span| span.end() <= token.span().start()));
            let word = &text[token.span().range()];
            let is_known = around.is_some_and(|it| it.start() <= token.span().start())
                || own.split(' ').any(|it| it == word);
            assert!(
                is_known,
                "nothing accounts for {word:?} in {:?}",
                &text[node.span.range()]
            );
        }
        from = next.end();
    }
    for child in &node.children {
        check_node(document, child);
    }
}

fn leaf(span: Span) -> Node {
    Node {
        span,
        own: None,
        children: Vec::new(),
    }
}

fn name(name: ast::Name<'_>) -> Node {
    leaf(name.span())
}

fn branch(span: Span, own: &'static str, children: impl IntoIterator<Item = Node>) -> Node {
    Node {
        span,
        own: Some(own),
        children: children.into_iter().collect(),
    }
}

/// Joins iterators and options of nodes.
macro_rules! nodes {
    ($($part:expr),+) => { std::iter::empty()$(.chain($part))+ };
}

fn description(string: Option<ast::StringValue<'_>>) -> Option<Node> {
    string.map(|it| leaf(it.span()))
}

fn definition(definition: Definition<'_>) -> Node {
    let span = definition.span();
    match definition {
        Definition::Schema(it) => {
            let roots = it.roots().map(|root| {
                branch(
                    root.span(),
                    "query mutation subscription :",
                    [name(root.type_name())],
                )
            });
            branch(
                span,
                "extend { }",
                nodes![
                    description(it.description()),
                    [name(it.keyword())],
                    it.directives().map(directive),
                    roots
                ],
            )
        }
        Definition::Type(it) => type_definition(it, span),
        Definition::Directive(it) => {
            let header = nodes![
                description(it.description()),
                [name(it.name())],
                it.arguments().map(input_value)
            ];
            let rest = nodes![
                it.directives().map(directive),
                it.locations().map(|(_, span)| leaf(span))
            ];
            branch(
                span,
                "extend directive @ ( ) repeatable on |",
                header.chain(rest),
            )
        }
        Definition::Operation(it) => operation(it, span),
        Definition::Fragment(it) => {
            let header = nodes![
                description(it.description()),
                [name(it.name()), name(it.type_condition())],
                it.directives().map(directive)
            ];
            branch(
                span,
                "fragment on { }",
                header.chain(it.selections().map(selection)),
            )
        }
        _ => panic!("a kind of definition that this check does not know"),
    }
}

fn type_definition(it: ast::TypeDefinition<'_>, span: Span) -> Node {
    let values = it.enum_values().map(|value| {
        branch(
            value.span(),
            "",
            nodes![
                description(value.description()),
                [name(value.name())],
                value.directives().map(directive)
            ],
        )
    });
    let header = nodes![
        description(it.description()),
        [name(it.name())],
        it.interfaces().map(name),
        it.directives().map(directive)
    ];
    let members = nodes![
        it.union_members().map(name),
        it.fields().map(field),
        it.input_fields().map(input_value),
        values
    ];
    branch(
        span,
        "extend scalar type interface union enum input tagged implements & = | { }",
        header.chain(members),
    )
}

fn operation(it: ast::OperationDefinition<'_>, span: Span) -> Node {
    let variables = it.variables().map(|it| {
        let typed = nodes![
            [name(it.name()), ty(it.ty())],
            it.default_value().map(value),
            it.directives().map(directive)
        ];
        branch(
            it.span(),
            "$ : =",
            nodes![description(it.description()), typed],
        )
    });
    let header = nodes![
        description(it.description()),
        it.name().map(name),
        variables,
        it.directives().map(directive)
    ];
    branch(
        span,
        "query mutation subscription ( ) { }",
        header.chain(it.selections().map(selection)),
    )
}

fn field(it: ast::FieldDefinition<'_>) -> Node {
    let header = nodes![
        description(it.description()),
        [name(it.name())],
        it.arguments().map(input_value)
    ];
    branch(
        it.span(),
        "( ) :",
        nodes![header, [ty(it.ty())], it.directives().map(directive)],
    )
}

fn input_value(it: ast::InputValueDefinition<'_>) -> Node {
    let header = nodes![
        description(it.description()),
        [name(it.name()), ty(it.ty())]
    ];
    branch(
        it.span(),
        ": =",
        nodes![
            header,
            it.default_value().map(value),
            it.directives().map(directive)
        ],
    )
}

fn ty(it: ast::Type<'_>) -> Node {
    let written: String = it
        .tokens()
        .filter(|token| !token.kind().is_trivia())
        .map(|token| {
            &it.text()[token.span().range().start - it.span().range().start..]
                [..token.span().range().len()]
        })
        .collect();
    assert_eq!(
        it.to_string(),
        written,
        "the wrappers are read as they are written"
    );
    branch(it.span(), "[ ] !", [name(it.name())])
}

fn directive(it: ast::Directive<'_>) -> Node {
    branch(
        it.span(),
        "@ ( )",
        nodes![[name(it.name())], it.arguments().map(argument)],
    )
}

fn argument(it: ast::Argument<'_>) -> Node {
    branch(it.span(), ":", [name(it.name()), value(it.value())])
}

fn value(it: ast::Value<'_>) -> Node {
    match it.kind() {
        ValueKind::Variable(variable) => branch(it.span(), "$", [name(variable)]),
        ValueKind::List(items) => branch(it.span(), "[ ]", items.map(value)),
        ValueKind::Object(fields) => branch(it.span(), "{ }", fields.map(argument)),
        _ => leaf(it.span()),
    }
}

fn selection(it: Selection<'_>) -> Node {
    let directives = it.directives().map(directive);
    match it {
        Selection::Field(field) => {
            let header = nodes![
                field.alias().map(name),
                [name(field.name())],
                field.arguments().map(argument),
                directives
            ];
            branch(
                it.span(),
                ": ( ) { }",
                header.chain(field.selections().map(selection)),
            )
        }
        Selection::FragmentSpread(spread) => {
            branch(it.span(), "...", nodes![[name(spread.name())], directives])
        }
        Selection::InlineFragment(inline) => branch(
            it.span(),
            "... on { }",
            nodes![
                inline.type_condition().map(name),
                directives,
                inline.selections().map(selection)
            ],
        ),
    }
}
