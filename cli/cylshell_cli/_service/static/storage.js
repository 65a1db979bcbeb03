// What outlives a reload. A tab prefers its own copy, so two tabs can hold two cases.

const BOTH = ["sessionStorage", "localStorage"];

export function recall(name, stores = BOTH) {
  for (const store of stores) {
    try {
      const value = JSON.parse(window[store].getItem(`cylshell.${name}`));
      if (value !== null) return value;
    } catch {
      // Storage may be blocked or damaged; the page then starts afresh.
    }
  }
  return null;
}

/** False if a reload would lose it. */
export function remember(name, value, stores = BOTH) {
  const text = JSON.stringify(value);
  return stores
    .map((store) => {
      try {
        window[store].setItem(`cylshell.${name}`, text);
        return true;
      } catch {
        return false;
      }
    })
    .at(0);
}
