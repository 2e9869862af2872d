//! Finds cycles in a graph of elements without recursion.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::Element;

/// One cycle for each strongly connected part that holds one of `starts`. Each cycle begins with such an element.
pub(crate) fn find<'a>(
    starts: &[Element<'a>],
    mut successors: impl FnMut(Element<'a>, &mut Vec<Element<'a>>),
) -> Vec<Vec<Element<'a>>> {
    let mut graph = Graph::default();
    starts.iter().for_each(|&start| _ = graph.number(start));
    let start_count = graph.elements.len();
    let mut found = Vec::new();
    while let Some(&element) = graph.elements.get(graph.edges.len()) {
        successors(element, &mut found);
        let edges = found
            .drain(..)
            .map(|successor| graph.number(successor))
            .collect();
        graph.edges.push(edges);
    }
    let components = graph.components();
    let mut is_searched = vec![false; components.len()];
    let first_of_each = (0..start_count)
        .filter(|&node| !std::mem::replace(&mut is_searched[components[node]], true));
    first_of_each
        .filter_map(|node| graph.shortest_cycle(node, &components))
        .collect()
}

/// Points at the first steps of a cycle, after the one that `diagnostic` is at.
pub(crate) fn with_steps(diagnostic: Diagnostic, steps: &[Element<'_>]) -> Diagnostic {
    const SHOWN: usize = 5;
    let shown = steps.iter().take(SHOWN);
    let diagnostic = shown.fold(diagnostic, |it, step| {
        it.with_related(step.location(), format!("through `{step}`"))
    });
    match steps.len().saturating_sub(SHOWN) {
        0 => diagnostic,
        more => diagnostic.with_help(format!("the cycle has {more} more steps")),
    }
}

#[derive(Default)]
struct Graph<'a> {
    numbers: FxHashMap<Element<'a>, usize>,
    elements: Vec<Element<'a>>,
    edges: Vec<Vec<usize>>,
}

impl<'a> Graph<'a> {
    fn number(&mut self, element: Element<'a>) -> usize {
        *self.numbers.entry(element).or_insert_with(|| {
            self.elements.push(element);
            self.elements.len() - 1
        })
    }

    /// Tarjan's algorithm. Names each node's component by one of its nodes.
    fn components(&self) -> Vec<usize> {
        const NONE: usize = usize::MAX;
        let count = self.elements.len();
        let (mut order, mut lowest, mut components) =
            (vec![NONE; count], vec![NONE; count], vec![NONE; count]);
        let (mut open, mut path, mut visited) = (Vec::new(), Vec::new(), 0);
        for root in 0..count {
            path.extend((order[root] == NONE).then_some((root, 0)));
            while let Some((node, edge)) = path.pop() {
                if order[node] == NONE {
                    (order[node], lowest[node]) = (visited, visited);
                    visited += 1;
                    open.push(node);
                }
                match self.edges[node].get(edge) {
                    Some(&next) if order[next] == NONE => path.extend([(node, edge), (next, 0)]),
                    Some(&next) => {
                        if components[next] == NONE {
                            lowest[node] = lowest[node].min(lowest[next]);
                        }
                        path.push((node, edge + 1));
                    }
                    None if lowest[node] == order[node] => {
                        while let Some(member) = open.pop_if(|member| order[*member] >= order[node])
                        {
                            components[member] = node;
                        }
                    }
                    None => {}
                }
            }
        }
        components
    }

    fn shortest_cycle(&self, start: usize, components: &[usize]) -> Option<Vec<Element<'a>>> {
        let mut came_from = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        let last = loop {
            let node = queue.pop_front()?;
            if self.edges[node].contains(&start) {
                break node;
            }
            for &next in self.edges[node]
                .iter()
                .filter(|&&next| components[next] == components[start])
            {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        };
        let backwards = std::iter::successors(Some(last), |node| came_from.get(node).copied());
        let mut cycle: Vec<_> = backwards.map(|node| self.elements[node]).collect();
        cycle.reverse();
        Some(cycle)
    }
}
