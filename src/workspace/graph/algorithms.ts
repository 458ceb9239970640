/** Algorithms on directed graphs. None recurses, since a chain of dependencies can be of any length. */

export type Successors<Node> = (node: Node) => readonly Node[];

/** The roots, and all within `depth` steps of them. */
export function reach<Node>(roots: Iterable<Node>, next: Successors<Node>, depth = Infinity): Set<Node> {
  const seen = new Set(roots);
  for (let level = [...seen], left = depth; level.length > 0 && left > 0; left--) {
    const following: Node[] = [];
    for (const node of level) {
      for (const each of next(node)) {
        if (seen.has(each)) continue;
        seen.add(each);
        following.push(each);
      }
    }
    level = following;
  }
  return seen;
}

/** Adds the roots to `seen`, with all that they lead to. It gives the nodes that were not there before. */
export function extend<Node>(seen: Set<Node>, roots: Iterable<Node>, next: Successors<Node>): Node[] {
  const added: Node[] = [];
  const add = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    added.push(node);
  };
  for (const root of roots) add(root);
  for (const node of added) next(node).forEach(add);
  return added;
}

export function reversed<Node>(nodes: Iterable<Node>, next: Successors<Node>): Successors<Node> {
  const before = new Map<Node, Node[]>();
  for (const node of nodes)
    for (const each of next(node)) {
      const known = before.get(each);
      if (known) known.push(node);
      else before.set(each, [node]);
    }
  return (node) => before.get(node) ?? [];
}

/** Gives a shortest path, with both its ends, or an empty list if there is none. */
export function pathBetween<Node>(
  roots: Iterable<Node>,
  isGoal: (node: Node) => boolean,
  next: Successors<Node>,
): Node[] {
  const cameFrom = new Map<Node, Node | null>(Array.from(roots, (root) => [root, null]));
  for (const node of cameFrom.keys()) {
    if (isGoal(node)) {
      const path: Node[] = [];
      for (let at: Node | null = node; at !== null; at = cameFrom.get(at) ?? null) path.push(at);
      return path.reverse();
    }
    for (const each of next(node)) if (!cameFrom.has(each)) cameFrom.set(each, node);
  }
  return [];
}

/** The strongly connected components, by Tarjan's method. Each comes after all that it leads to. */
export function components<Node>(
  roots: Iterable<Node>,
  next: Successors<Node>,
  onFound?: (members: Node[]) => void,
): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  /** A node's place in `open`, or Infinity once its component is complete. */
  const places = new Map<Node, number>();
  const calls: { place: number; lowest: number; successors: readonly Node[]; at: number }[] = [];
  const enter = (node: Node): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    calls.push({ place, lowest: place, successors: next(node), at: 0 });
  };
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    for (let call = calls.at(-1); call; call = calls.at(-1)) {
      if (call.at < call.successors.length) {
        const successor = call.successors[call.at++] as Node;
        const place = places.get(successor);
        if (place === undefined) enter(successor);
        else call.lowest = Math.min(call.lowest, place);
        continue;
      }
      calls.pop();
      const caller = calls.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, call.lowest);
      if (call.lowest < call.place) continue;
      const members = open.splice(call.place);
      for (const member of members) places.set(member, Infinity);
      found.push(members);
      onFound?.(members);
    }
  }
  return found;
}
