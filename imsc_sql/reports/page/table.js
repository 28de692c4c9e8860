// The table of rules, a page at a time, and its first rule in plain words.

const headings = [...document.querySelectorAll("#rule-table th")];

function drawTable(rules, order, page, scale) {
  const size = Number(byId("page-size").value);
  const first = page * size;
  const shown = rules.slice(first, first + size);
  byId("rule-table").tBodies[0].replaceChildren(...shown.map((rule) => ruleRow(rule, scale)));
  byId("page").textContent =
    `${whole(first + 1)}–${whole(first + shown.length)} of ${counted(rules.length, "rule")}`;
  byId("previous").disabled = page === 0;
  byId("next").disabled = first + size >= rules.length;
  for (const heading of headings) {
    if (heading.dataset.key !== order.key) heading.removeAttribute("aria-sort");
    else heading.setAttribute("aria-sort", order.descending ? "descending" : "ascending");
  }
}

function ruleRow(rule, scale) {
  const cells = headings.map(({ dataset: { key } }) =>
    SIDES.includes(key)
      ? element("td", "", ...rule[key].map((item) => element("span", "item", item)))
      : element("td", "number", formats[key](rule[key])),
  );
  const swatch = element("span", "swatch");
  swatch.style.background = scale.colourOf(rule.lift);
  cells.at(-1).append(swatch);
  return element("tr", "", ...cells);
}

function explain(rule) {
  const named = (items) =>
    items.flatMap((item) => [" and ", bold(item)]).slice(1);
  byId("reading").replaceChildren(
    `The top rule: of the ${counted(Math.round(rule.count / rule.confidence), "basket")} with `,
    ...named(rule.antecedent),
    `, ${formats.confidence(rule.confidence)} also had `,
    ...named(rule.consequent),
    `, against ${formats.support(rule.confidence / rule.lift)} of all baskets.`,
  );
}
