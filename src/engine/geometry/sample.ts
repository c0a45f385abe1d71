import { randomStream } from '../../math/random';
import { sum } from '../../math/scalar';
import type { Task } from '../../math/task';
import { DESCEND, DROP, type Search } from './descend';
import { childNode, isWithin, type Node } from './node';

const MAX_VISITS = 500_000;

/** Keeps about `most` nodes. A light one survives by chance, and the survivors share the weight of those that did not. */
function roulette(nodes: Node[], most: number, random: () => number): Set<Node> {
  const total = sum(nodes.map(({ weight }) => weight));
  if (nodes.length <= most || !total) return new Set(nodes.slice(-most));
  const least = total / most;
  const survivors = nodes.filter(({ weight }) => random() * least < weight);
  const gain = total / sum(survivors.map(({ weight }) => Math.max(least, weight)));
  for (const node of survivors) node.weight = Math.max(least, node.weight) * gain;
  return new Set(survivors);
}

/** Like `descend`, but it follows only a weighted sample. If it runs out of time, it returns the nodes that are still open too. */
export function* sample(start: readonly Node[], search: Search, most: number): Task<Node[]> {
  const { halfWidth, halfHeight, judge, partsOf = ({ piece }) => piece.parts() } = search;
  const random = randomStream(0, 0);
  const kept = new Set<Node>();
  const isInside = (node: Node): boolean => isWithin(node, halfWidth, halfHeight);
  let [nodes, visited, cost] = [start.filter(isInside), 0, 0];
  while (nodes.length > kept.size && visited < MAX_VISITS && cost < search.maxCost) {
    const survivors = roulette(
      nodes.filter((node) => !kept.has(node)),
      most,
      random,
    );
    visited += nodes.length;
    const verdicts = new Map<Node, number>();
    for (const node of survivors) {
      const judged = judge(node);
      verdicts.set(node, typeof judged === 'number' ? judged : yield* judged);
      yield;
    }
    nodes = nodes.flatMap((node) => {
      if (!survivors.has(node)) return kept.has(node) ? node : [];
      const verdict = verdicts.get(node)!;
      if (verdict === DROP) return [];
      if (verdict === DESCEND) {
        const children = partsOf(node)
          .map((part) => childNode(node, part))
          .filter(isInside);
        return node.reversed ? children.reverse() : children;
      }
      cost += verdict;
      kept.add(node);
      return node;
    });
  }
  return nodes;
}
