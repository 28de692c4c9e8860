// Numbers and items as text. An item reaches the page only as a text node, never as markup.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// The middle goes, because product names often differ only at one end.
function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const half = Math.floor(most / 2);
  return [...letters.slice(0, half), "…", ...letters.slice(half + 1 - most)].join("");
}

const numberFormat = (options) => new Intl.NumberFormat("en", options).format;
const whole = numberFormat({ maximumFractionDigits: 0 });
const rounded = numberFormat({ maximumSignificantDigits: 3 });
const tenthsOfPercent = numberFormat({ style: "percent", minimumFractionDigits: 1 });
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

const formats = {
  count: whole,
  support: numberFormat({ style: "percent", minimumSignificantDigits: 3, maximumSignificantDigits: 3 }),
  // Only a rule with no exception may read 100%.
  confidence: (share) => tenthsOfPercent(share < 1 ? Math.min(share, 0.999) : 1),
  lift: numberFormat({ minimumFractionDigits: 2, maximumFractionDigits: 2 }),
};
