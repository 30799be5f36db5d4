/** Tarjan's strongly connected components, without recursion: for each vertex that the roots reach, the number of its component. */
export function components(
  size: number,
  roots: readonly number[],
  successors: (vertex: number) => readonly number[],
): Int32Array {
  const component = new Int32Array(size);
  const order = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = new Int32Array(size);
  const unassigned: number[] = [];
  let visited = 0;
  for (const root of roots) {
    const path = order[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const vertex = path.at(-1)!;
      if (order[vertex] === 0) {
        order[vertex] = lowest[vertex] = ++visited;
        unassigned.push(vertex);
      }
      const successor = successors(vertex).at(nextEdge[vertex]);
      if (successor === undefined) {
        path.pop();
        if (lowest[vertex] < order[vertex]) continue;
        while (component[vertex] === 0) component[unassigned.pop()!] = order[vertex];
      } else if (order[successor] === 0) {
        path.push(successor);
      } else {
        if (component[successor] === 0) lowest[vertex] = Math.min(lowest[vertex], lowest[successor]);
        nextEdge[vertex]++;
      }
    }
  }
  return component;
}
