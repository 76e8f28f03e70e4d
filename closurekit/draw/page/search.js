// Search. What is typed names some terms, and a node is found if one of its groups has a name for each.
const lowered = names.map(name => name.toLowerCase());
const placesOf = fits => lowered.flatMap((name, place) => (fits(name) ? [place] : []));
const YES = ["yes", "true", "1", "x", "y"];

// The best of the ways to match: the whole name; the "yes" of a scaled column; a word of the name; a part of it.
function namesFor(term) {
  const ways = [
    name => name === term,
    name => YES.some(yes => name === `${term}=${yes}`),
    name => name.split(/[^\p{L}\p{N}]+/u).includes(term),
    name => name.includes(term),
  ];
  for (const fits of ways) {
    const found = placesOf(fits);
    if (found.length) return found;
  }
  return [];
}

// Quotes keep a name together, and so does typing just that name.
function termsOf(text) {
  const typed = text.trim().toLowerCase();
  if (lowered.includes(typed)) return [typed];
  return [...typed.matchAll(/["“]([^"”]*)["”]?|\S+/g)].flatMap(([word, quoted]) => {
    if (quoted !== undefined) return quoted ? [quoted] : [];
    const bare = word.replace(/,$/, "");
    return lowered.includes(bare) ? [bare] : word.split(/[,{}⟨⟩|~]+/).filter(Boolean);
  });
}

// The lower, the sooner it is visited: attributes before objects, and a node's own label before all else. Then
// come the highest concepts for attributes, the lowest for objects, and the smallest members of any other family.
function rankOf(node, terms) {
  const has = (group, places) => places.some(place => group.has(place));
  const groups = node.groups.filter(group => terms.every(places => has(group, places)));
  if (!groups.length) return null;
  const asObject = places => !groups.some(group => has(group, places.filter(place => place < firstObject)));
  const asObjects = terms.filter(asObject).length;
  const lacking = terms.filter(places => !has(node.own, asObject(places) ? places : places.filter(x => x < firstObject)));
  const order = nodes.indexOf(node);
  return [asObjects, lacking.length > 0, asObjects ? -order : order];
}

let hits = [];
let isSearching = false;

function search(text) {
  const terms = termsOf(text).map(namesFor);
  isSearching = terms.length > 0;
  const ranked = isSearching ? nodes.map(node => ({ node, rank: rankOf(node, terms) })).filter(({ rank }) => rank) : [];
  ranked.sort((a, b) => a.rank.map((value, i) => value - b.rank[i]).find(Boolean) ?? 0);
  hits = ranked.map(({ node }) => node);
  const found = new Set(hits);
  for (const node of nodes) node.element.classList.toggle("found", found.has(node));
  byId("hits").textContent = !isSearching ? "" : hits.length ? `${hits.length} found` : "nothing found";
  choose();
}

// `way` is 1 or -1. Without a search it goes through all the nodes.
function step(way) {
  const among = isSearching ? hits : nodes, now = among.indexOf(chosen);
  if (!among.length) return;
  const next = now < 0 ? (way > 0 ? 0 : among.length - 1) : (now + way + among.length) % among.length;
  visit(among[next]);
  byId("hits").textContent = `${next + 1} of ${among.length}`;
}
