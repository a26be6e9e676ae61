// The network's list and the chosen node, from what network_data.py gives. Names are only ever set as text.
(() => {
  const { levels, nodes, years, pastYears, measures, scenarios, words } = REPORT.network;
  const PAGE_ROWS = 15;
  const TOTAL = nodes.findIndex((node) => node.level === 0);
  const byId = (id) => document.getElementById(id);
  const [search, level, order] = ["node-search", "node-level", "node-order"].map(byId);
  const state = { parent: TOTAL, node: TOTAL, rows: PAGE_ROWS };

  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const searchable = nodes.map((node) => plain(node.name));
  const collator = new Intl.Collator(REPORT.locale, { numeric: true });
  const unpacked = new Map();

  function row(packed, node) {
    if (!unpacked.has(packed)) {
      unpacked.set(packed, new Float32Array(Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0)).buffer));
    }
    const width = unpacked.get(packed).length / nodes.length;
    const values = unpacked.get(packed).subarray(node * width, (node + 1) * width);
    return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
  }

  // A very large network has only the main scenarios; the planning one stands in for the others.
  function scenario() {
    const named = (name) => scenarios.find((each) => each.name === name);
    return named(scenarioChoice.value) ?? named(REPORT.scenario);
  }

  function ranked(node) {
    const [observed, final, growth, fullIn, chance] = row(scenario().ranking, node);
    return { node, observed, final, growth, fullIn, chance };
  }

  const larger = (key) => (a, b) => (b[key] ?? -1e30) - (a[key] ?? -1e30);
  const ORDERS = {
    risk: (a, b) => (a.fullIn ?? 9999) - (b.fullIn ?? 9999) || larger("chance")(a, b) || larger("growth")(a, b),
    growth: larger("growth"),
    size: larger("final"),
    name: (a, b) => collator.compare(nodes[a.node].name, nodes[b.node].name),
  };

  function element(tag, content, className = "") {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...[content].flat());
    return made;
  }

  function button(text, action) {
    return Object.assign(element("button", text, "link"), { type: "button", onclick: action });
  }

  const percent = (value, decimals, signed) => (value === null ? "–" : `${formatNumber(value, decimals, signed)}%`);
  const chanceText = (chance) => percent(chance === null ? null : 100 * chance, 0);
  const isBelow = (node, parent) => (parent === TOTAL ? node !== TOTAL : nodes[node].in.includes(parent));
  const below = (parent) => [...nodes.keys()].filter((node) => isBelow(node, parent));

  function goTo(parent, shownLevel) {
    const depths = [...new Set(below(parent).map((node) => nodes[node].level))];
    level.replaceChildren(...depths.map((depth) => new Option(levels[depth], depth)));
    if (depths.includes(shownLevel)) level.value = shownLevel;
    const path = [...new Set([TOTAL, ...nodes[parent].in, parent])];
    byId("node-path").replaceChildren(...path.map((node) => button(nodes[node].name, () => descend(node))));
    search.value = "";
    Object.assign(state, { parent, rows: PAGE_ROWS });
  }

  function descend(node) {
    goTo(node);
    open(node);
  }

  function showList() {
    const wanted = plain(search.value.trim());
    const found = wanted
      ? [...nodes.keys()].filter((node) => searchable[node].includes(wanted))
      : below(state.parent).filter((node) => nodes[node].level === Number(level.value));
    const exactFirst = (a, b) => (searchable[b.node] === wanted) - (searchable[a.node] === wanted);
    const shown = found.map(ranked).sort((a, b) => exactFirst(a, b) || ORDERS[order.value](a, b)).slice(0, state.rows);
    byId("node-rows").replaceChildren(...shown.map((each) => listRow(each, Boolean(wanted))));
    byId("node-count").textContent = words.count.replace("{shown}", shown.length).replace("{found}", found.length);
    byId("node-more").hidden = shown.length === found.length;
    level.disabled = Boolean(wanted);
  }

  function listRow({ node, observed, final, growth, fullIn, chance }, withLevel) {
    const name = [button(nodes[node].name, () => open(node, true))];
    if (withLevel) name.push(element("small", levels[nodes[node].level]));
    const cells = [
      element("td", name, "text"),
      element("td", formatAmount(observed), "optional"),
      element("td", formatAmount(final)),
      element("td", percent(growth, 1, true)),
      element("td", formatAmount(nodes[node].capacity), "risk optional"),
      element("td", String(fullIn ?? "–"), fullIn ? "risk alarm" : "risk"),
      element("td", chanceText(chance), "risk"),
    ];
    return element("tr", cells, node === state.node ? "chosen" : "");
  }

  function showNode() {
    const { node } = state;
    const at = Number(byId("node-measure").value);
    const measure = measures[at];
    const capacity = measure.name === "peak" ? nodes[node].capacity : null;
    const [central, lower, upper, plan] = ["central", "lower_95", "upper_95", "plan"].map((column) =>
      row(scenario().measures[at][column], node),
    );
    const span = [...pastYears, ...years];
    const axis = Array.from({ length: span.length && span.at(-1) - span[0] + 1 }, (_, n) => span[0] + n);
    const along = (known, values) => axis.map((year) => values[known.indexOf(year)] ?? null);
    const observed = along(pastYears, row(measure.observed, node));
    const joined = (values) =>
      along(years, values).map((value, n) => (axis[n] === years[0] - 1 ? observed[n] : value));
    const layers = [
      { style: "observed", label: words.observed, values: observed },
      { style: "planning", label: scenario().label, values: joined(central) },
      { style: "wide", label: words.band, values: joined(upper), lower: joined(lower) },
    ];
    if (capacity !== null) layers.push({ style: "capacity", label: words.capacity, values: axis.map(() => capacity) });
    drawChart(byId("node-chart"), { unit: measure.unit, axis: axis.map(String), layers });

    const chances = row(scenario().chances, node);
    const yearRow = (year, n) =>
      element("tr", [
        element("td", String(year), "year"),
        ...[central, lower, upper, plan].map((values) => element("td", formatAmount(values[n]))),
        element("td", chanceText(capacity === null ? null : chances[n]), "risk"),
      ]);
    byId("node-years").replaceChildren(...years.map(yearRow));
    byId("node-name").textContent = nodes[node].name;
    byId("node-about").textContent = `${levels[nodes[node].level]} · ${measure.title} · ${scenario().label}`;
    byId("node-down").hidden = node === state.parent || below(node).length === 0;
  }

  function open(node, reveal = false) {
    state.node = node;
    showList();
    showNode();
    if (reveal) byId("node").scrollIntoView({ block: "nearest" });
  }

  function openInItsList(node) {
    goTo(TOTAL, nodes[node].level);
    open(node);
  }

  for (const control of [search, level, order]) {
    control.addEventListener("input", () => {
      state.rows = PAGE_ROWS;
      showList();
    });
  }
  search.addEventListener("keydown", ({ key }) => key === "Enter" && byId("node-rows").querySelector("button")?.click());
  byId("node-more").addEventListener("click", () => {
    state.rows *= 3;
    showList();
  });
  byId("node-down").addEventListener("click", () => descend(state.node));
  byId("node-measure").replaceChildren(...measures.map((measure, at) => new Option(measure.title, at)));
  byId("node-measure").addEventListener("change", showNode);
  scenarioChoice.addEventListener("change", () => open(state.node));
  const atRisk = [...document.querySelectorAll("a[data-node]")];
  for (const link of atRisk) link.addEventListener("click", () => openInItsList(Number(link.dataset.node)));
  openInItsList(atRisk.length ? Number(atRisk[0].dataset.node) : TOTAL);
})();
