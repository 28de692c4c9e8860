// The rules: unpacked from the page's data, searched and sorted.

const SIDES = ["antecedent", "consequent"];

function unpackRules({ items, rules, runs }) {
  const named = (places) => places.map((place) => items[place]);
  return rules.count.map((count, row) => ({
    antecedent: named(rules.antecedent[row]),
    consequent: named(rules.consequent[row]),
    count,
    support: count / runs.at(-1).baskets,
    confidence: rules.confidence[row],
    lift: rules.lift[row],
  }));
}

// Neither case nor accents matter to a search.
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

// For each term of the query, the items that it finds. A term in quotes is an item's whole name.
function itemsSought(items, query) {
  const isOneName = items.some((item) => query === `"${item}"`);
  const terms = isOneName ? [query] : (query.match(/\s*".*?"\s*(?=,|$)|[^,]+/g) ?? []);
  return terms
    .map((term) => term.trim())
    .filter(Boolean)
    .map((term) => {
      const name = term.match(/^"(.+)"$/)?.[1];
      const words = folded(term).split(/\s+/);
      const isFound = name
        ? (item) => folded(item) === folded(name)
        : (item) => words.every((word) => folded(item).includes(word));
      return new Set(items.filter(isFound));
    });
}

function matching(rules, sought, side) {
  const sides = side === "either" ? SIDES : [side];
  return rules.filter((rule) =>
    sought.every((found) => sides.some((name) => rule[name].some((item) => found.has(item)))),
  );
}

function sorted(rules, items, { key, descending }) {
  const compare = SIDES.includes(key) ? itemsetOrder(items) : (a, b) => a - b;
  const sign = descending ? -1 : 1;
  return [...rules].sort((a, b) => sign * compare(a[key], b[key]));
}

function itemsetOrder(items) {
  const alphabetical = [...items].sort(new Intl.Collator("en", { numeric: true }).compare);
  const ranks = new Map(alphabetical.map((item, rank) => [item, rank]));
  return (a, b) => {
    const at = a.findIndex((item, place) => item !== b[place]);
    return at < 0 || at >= b.length ? a.length - b.length : ranks.get(a[at]) - ranks.get(b[at]);
  };
}
