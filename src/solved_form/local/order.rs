//! The strong components of a graph (Tarjan).

use crate::numeric::NONE;

/// The nodes, with each component's together, and where each component ends. No edge leads to a later component.
pub(super) fn strong_components<E: Iterator<Item = usize>>(
    count: usize,
    roots: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> E,
) -> (Vec<usize>, Vec<usize>) {
    // The least place in `open` that a node is known to reach, counted from 1; 0 before its visit, and `NONE` once it is placed.
    let mut least = vec![0; count];
    let (mut order, mut ends) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        let mut next = Some(root).filter(|&root| least[root] == 0);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                least[node] = open.len() as u32;
                path.push((node, open.len(), edges(node)));
            }
            let Some((node, place, rest)) = path.last_mut() else { break };
            let (node, place) = (*node, *place);
            match rest.next() {
                Some(other) if least[other] == 0 => next = Some(other),
                Some(other) => least[node] = least[node].min(least[other]),
                None => {
                    path.pop();
                    if least[node] as usize == place {
                        order.extend(open.drain(place - 1..).inspect(|&member| least[member] = NONE));
                        ends.push(order.len());
                    } else if let Some(&(parent, ..)) = path.last() {
                        least[parent] = least[parent].min(least[node]);
                    }
                }
            }
        }
    }
    (order, ends)
}
