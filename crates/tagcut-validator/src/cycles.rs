//! Finds cycles in a graph of elements without recursion.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::Element;

/// One cycle for each strongly connected part that holds one of `starts`. Each cycle begins with
/// such an element.
pub(crate) fn find<'a>(
    starts: &[Element<'a>],
    mut successors: impl FnMut(Element<'a>, &mut Vec<Element<'a>>),
) -> Vec<Vec<Element<'a>>> {
    let mut graph = Graph::default();
    for &start in starts {
        graph.number(start);
    }
    let start_count = graph.elements.len();
    let mut found = Vec::new();
    while let Some(&element) = graph.elements.get(graph.edges.len()) {
        successors(element, &mut found);
        let mut edges = Vec::with_capacity(found.len());
        for successor in found.drain(..) {
            edges.push(graph.number(successor));
        }
        graph.edges.push(edges);
    }
    let components = graph.components();
    let mut is_searched = vec![false; components.len()];
    let mut cycles = Vec::new();
    for (node, &component) in components[..start_count].iter().enumerate() {
        if !is_searched[component] {
            is_searched[component] = true;
            cycles.extend(graph.shortest_cycle(node, &components));
        }
    }
    cycles
}

/// Points at the first steps of a cycle, after the one that `diagnostic` is at.
pub(crate) fn with_steps(mut diagnostic: Diagnostic, steps: &[Element<'_>]) -> Diagnostic {
    const SHOWN: usize = 5;
    for step in steps.iter().take(SHOWN) {
        diagnostic = diagnostic.with_related(step.location(), format!("through `{step}`"));
    }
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
        let next = self.elements.len();
        let number = *self.numbers.entry(element).or_insert(next);
        if number == next {
            self.elements.push(element);
        }
        number
    }

    /// Tarjan's algorithm. Names each node's component by one of its nodes.
    fn components(&self) -> Vec<usize> {
        const NONE: usize = usize::MAX;
        let count = self.elements.len();
        // Per node, when it was first visited, and the earliest open node that it leads back to.
        let mut order = vec![NONE; count];
        let mut lowest = vec![NONE; count];
        let mut components = vec![NONE; count];
        // The visited nodes that have no component yet.
        let mut open = Vec::new();
        // In place of recursion: each node on the way, with the next of its edges to take.
        let mut path = Vec::new();
        let mut visited = 0;
        for root in 0..count {
            if order[root] == NONE {
                path.push((root, 0));
            }
            while let Some((node, edge)) = path.pop() {
                if order[node] == NONE {
                    order[node] = visited;
                    lowest[node] = visited;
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
            for &next in &self.edges[node] {
                if components[next] == components[start]
                    && let Entry::Vacant(entry) = came_from.entry(next)
                {
                    entry.insert(node);
                    queue.push_back(next);
                }
            }
        };
        let mut cycle = vec![self.elements[last]];
        let mut node = last;
        while let Some(&previous) = came_from.get(&node) {
            cycle.push(self.elements[previous]);
            node = previous;
        }
        cycle.reverse();
        Some(cycle)
    }
}
