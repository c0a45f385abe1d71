function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

/**
 * Numbers in [0, 1) from a seed and a stream number.
 * Saved scenes hold only the seed, so this sequence must never change.
 */
export function randomStream(seed: number, stream: number): () => number {
  let state = scramble(scramble(seed + 0x3c6ef372) ^ stream);
  return () => scramble((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}
