//! Strongly connected components, by Kosaraju's algorithm, without recursion.

/// The component of each of `0..nodes`. An edge never leads to a component with a lesser number.
pub(crate) fn components(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let (mut targets, mut sources) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
    for &(from, to) in edges {
        targets[from].push(to);
        sources[to].push(from);
    }
    let (mut seen, mut finished, mut path) = (vec![false; nodes], Vec::new(), Vec::new());
    for start in 0..nodes {
        path.extend((!std::mem::replace(&mut seen[start], true)).then_some(start));
        while let Some(&node) = path.last() {
            match targets[node].pop() {
                Some(next) => {
                    path.extend((!std::mem::replace(&mut seen[next], true)).then_some(next))
                }
                None => finished.extend(path.pop()),
            }
        }
    }
    let (mut component, mut count) = (vec![usize::MAX; nodes], 0);
    for start in finished.into_iter().rev() {
        count += usize::from(component[start] == usize::MAX);
        path.push(start);
        while let Some(node) = path.pop() {
            if component[node] == usize::MAX {
                component[node] = count - 1;
                path.append(&mut sources[node]);
            }
        }
    }
    component
}
