// Numbers and items as text. An item reaches the page only as a text node, never as markup.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// The middle goes, because product names often differ only at one end. Where one of `others`
// starts in the same way, as a survey's questions do, the word at which they part stays too.
function shortened(text, most, others = []) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const half = Math.floor(most / 2);
  const partings = others
    .map((other) => partingOf(letters, [...other]))
    .filter((place) => place >= half / 2 && place < letters.length - half / 2);
  // Each of these grows by a letter in turn: the start, the partings, and the end backwards.
  const starts = [...new Set([0, ...partings])].sort((a, b) => a - b);
  let kept = new Set();
  const cut = (places) =>
    letters.flatMap((letter, at) => (places.has(at) ? [letter] : !at || places.has(at - 1) ? ["…"] : []));
  for (let step = 0; ; step++) {
    for (const place of [...starts.map((start) => start + step), letters.length - 1 - step]) {
      const more = new Set(kept).add(place);
      if (cut(more).length > most) return cut(kept).join("");
      kept = more;
    }
  }
}

// Where two texts first differ, or the start of that word if it is near.
function partingOf(letters, other) {
  const place = letters.findIndex((letter, at) => letter !== other[at]);
  const space = letters.lastIndexOf(" ", place - 1);
  return place - space <= 3 ? space + 1 : place;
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
