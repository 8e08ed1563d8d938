// The benchmark's results as Markdown tables and as a chart. A result maps each package to its measurements.

const TITLES = {
  tyto: "Tyto",
  cached: "Tyto, unchanged",
  edited: "Tyto, one edit",
  ty: "ty",
  pyrefly: "Pyrefly",
  zuban: "Zuban",
  pyright: "Pyright",
};
const COLORS = {
  tyto: "#b45309",
  cached: "#fcd34d",
  edited: "#f59e0b",
  ty: "#7c3aed",
  pyrefly: "#0891b2",
  zuban: "#16a34a",
  pyright: "#64748b",
};
const OWN = ["tyto", "edited", "cached"];

function markdown(header, rows) {
  return [header, header.map((_, column) => (column === 0 ? "---" : "---:")), ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

/** The geometric mean over the packages that both finished. */
function meanRatio(results, own, peer, field) {
  const pairs = Object.values(results).filter((each) => each[own] && each[peer]);
  const logs = pairs.reduce((sum, each) => sum + Math.log(each[own][field] / each[peer][field]), 0);
  const partial = pairs.length < Object.keys(results).length ? ` (${pairs.length} packages)` : "";
  return pairs.length === 0 ? "–" : `${Math.exp(logs / pairs.length).toPrecision(3)}${partial}`;
}

export function tables(results, peers) {
  const figures = (title, columns, show) =>
    markdown(
      [title, ...columns.map((column) => TITLES[column])],
      Object.entries(results).map(([name, each]) => [`\`${name}\``, ...columns.map((column) => show(each[column]))]),
    );
  const ratios = [
    ["Cold check", "tyto", "seconds"],
    ["After one edit", "edited", "seconds"],
    ["Nothing changed", "cached", "seconds"],
    ["Peak memory", "tyto", "megabytes"],
  ].map(([title, own, field]) => [title, ...peers.map((peer) => meanRatio(results, own, peer, field))]);
  return [
    figures("Seconds", [...OWN, ...peers], (usage) => usage?.seconds.toFixed(2) ?? "–"),
    figures("Peak memory, MB", ["tyto", ...peers], (usage) => usage?.megabytes.toFixed(0) ?? "–"),
    markdown(["Tyto as a multiple of", ...peers.map((peer) => TITLES[peer])], ratios),
  ].join("\n\n");
}

/** A row of dots for each package, on a logarithmic scale of time. */
export function chart(results, peers) {
  const series = [...OWN, ...peers];
  const rows = Object.entries(results);
  const times = rows.flatMap(([, each]) => series.flatMap((name) => each[name]?.seconds ?? []));
  const [low, high] = [Math.floor(Math.log10(Math.min(...times))), Math.floor(Math.log10(Math.max(...times))) + 1];
  const [width, left, right, top, step] = [840, 100, 30, 50, 26];
  const bottom = top + step * rows.length;
  const xOf = (seconds) => (left + ((Math.log10(seconds) - low) / (high - low)) * (width - left - right)).toFixed(1);
  const dot = (x, y, name) => `<circle cx="${x}" cy="${y}" r="6" fill="${COLORS[name]}" fill-opacity="0.85"/>`;
  const line = (x1, y1, x2, y2) => `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="#e2e8f0"/>`;
  const label = (x, y, anchor, text) => `<text x="${x}" y="${y + 4}" text-anchor="${anchor}">${text}</text>`;
  const legend = series.flatMap((name, index) => {
    const x = 20 + 130 * Math.min(index, OWN.length) + 90 * Math.max(0, index - OWN.length);
    return [dot(x, 20, name), label(x + 12, 20, "start", TITLES[name])];
  });
  const axis = Array.from({ length: high - low + 1 }, (_, index) => Number(`1e${low + index}`)).flatMap((seconds) => [
    line(xOf(seconds), top - 10, xOf(seconds), bottom),
    label(xOf(seconds), bottom + 12, "middle", `${seconds} s`),
  ]);
  const body = rows.flatMap(([name, each], index) => {
    const y = top + step * index + step / 2;
    const dots = series.filter((one) => each[one]).map((one) => dot(xOf(each[one].seconds), y, one));
    return [line(left, y, width - right, y), label(left - 14, y, "end", name), ...dots];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 30}" font-family="sans-serif" font-size="13" role="img">
<title>Time to check each package, on a logarithmic scale</title>
<rect width="100%" height="100%" fill="white"/>
${[...legend, ...axis, ...body].join("\n")}
</svg>
`;
}
