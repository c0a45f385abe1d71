/** Remembers `compute`'s result for each argument, for as long as the returned function lives. Past `most`, it starts afresh. */
export function memo<Key, Value>(compute: (key: Key) => Value, most = Infinity): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (known.size > most) known.clear();
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Like `memo`, but a result goes when its key does. */
export function weakMemo<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Returns a function that gives a new number each time. */
export function counter(): () => number {
  let next = 0;
  return () => next++;
}

export function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/** Like `lazy`, but the value may be collected, and is then made again. */
export function weakLazy<Value extends object>(compute: () => Value): () => Value {
  let held: WeakRef<Value> | undefined;
  return () => held?.deref() ?? (held = new WeakRef(compute())).deref()!;
}
