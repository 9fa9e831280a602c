"use strict";
// The frame on the screen, as a file for slides or a paper.

const TIKZ_WIDTH_CM = 14;

function frameAsSvg(view) {
  const [width, height] = [view.root.clientWidth, view.root.clientHeight];
  const copy = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif" },
    [...view.root.children].map((child) => child.cloneNode(true)));
  const twins = [...copy.querySelectorAll("*")];
  view.root.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(element);
    if (element.tagName === "title" || style.display === "none") return twins[index].remove();
    for (const name of ["fill", "stroke", "stroke-width", "opacity", "text-anchor"]) twins[index].setAttribute(name, style.getPropertyValue(name));
    // Converters to PDF ignore dominant-baseline.
    if (element.tagName === "text") twins[index].setAttribute("dy", 0.35 * parseFloat(style.fontSize));
    twins[index].removeAttribute("style");
  });
  return new XMLSerializer().serializeToString(copy);
}

function frameAsTikz(view) {
  const { playback, points } = view;
  const [width, height] = [view.root.clientWidth, view.root.clientHeight];
  const scale = TIKZ_WIDTH_CM / width;
  const cm = (pixels) => (pixels * scale).toFixed(3);
  const font = (pixels) => `font=\\fontsize{${cm(pixels)}cm}{0}\\selectfont`;
  const text = (words) => words.replace(/[\s\p{Cc}]+/gu, " ").replace(/./gu, (letter) => playback.data.latexLetters[letter] ?? letter);
  const colours = new Set();
  const colour = (hex) => `c${[...colours.add(hex)].indexOf(hex)}`;
  // What is far outside the picture is left out.
  const isNear = ([x, y]) => Math.abs(x - width / 2) < width && Math.abs(y - height / 2) < height;
  const at = ([x, y]) => `(${cm(x)},${cm(height - y)})`;
  const lines = [`\\clip (0,0) rectangle ${at([width, 0])};`];
  const line = (style, from, to) => lines.push(`\\draw[${style}] ${at(from)} -- ${at(to)};`);
  for (const [one, other] of playback.data.links) if (view.shows(one, other)) line("link", points.get(one), points.get(other));
  playback.markNames.forEach((name, index) => {
    for (const [one, other] of playback.markedLinks(name)) if (view.shows(one, other)) line(`marked, ${colour(markColour(index))}`, points.get(one), points.get(other));
  });
  for (const corners of view.arrowheads()) if (isNear(corners[0])) lines.push(`\\fill[arrowhead] ${corners.map(at).join(" -- ")} -- cycle;`);
  for (const message of view.mail) {
    const { start, middle, size } = view.course(message, RESTING_PROGRESS);
    line(`${message.isLost ? "lost" : "message"}, ${colour(playback.kindColour(message.kind))}`, start(), middle(message.isLost ? 0 : size));
  }
  for (const { place, weight, size } of view.weightLabels()) if (isNear(place)) lines.push(`\\node[weight, ${font(size)}] at ${at(place)} {${weight}};`);
  for (const [index, { body, label, radius }] of view.shapes) {
    const [node, place] = [playback.nodes[index], points.get(index)];
    if (!isNear(place)) continue;
    const style = [node.side === 0 ? "vertex" : "client", `minimum size=${cm(2 * radius)}cm`, `fill=${colour(body.getAttribute("fill"))}`];
    lines.push(`\\node[${style.join(", ")}${node.halted ? ", halted" : ""}] (n${index}) at ${at(place)} {};`);
    const share = view.levelOf(node);
    if (share > 0) {
      lines.push(`\\begin{scope}\\clip (n${index}) circle (${cm(radius)}); \\fill[level] ${at([place[0] - radius, place[1] + radius])} rectangle +(${cm(2 * radius)},${cm(2 * radius * Math.min(share, 1))});\\end{scope}`);
    }
    if (node.crashed) lines.push(`\\draw[crashed] (n${index}.north west) -- (n${index}.south east) (n${index}.south west) -- (n${index}.north east);`);
    if (label.textContent) {
      lines.push(`\\node[${font(Number(label.getAttribute("font-size")))}] at ${at([place[0], place[1] + Number(label.getAttribute("y"))])} {${text(label.textContent)}};`);
    }
  }
  const styles = [
    "link/.style={black!30}", "marked/.style={ultra thick}", "vertex/.style={circle, draw, inner sep=0}", "client/.style={rectangle, draw, inner sep=0}",
    "halted/.style={draw=black!45}", "crashed/.style={red!70!black, thick}", `level/.style={${colour(FILL_COLOUR)}, opacity=0.35}`,
    "weight/.style={fill=white, inner sep=0.5pt}", "message/.style={-latex}", "lost/.style={-|, densely dotted}",
    "arrowhead/.style={black!65}",
  ];
  return [
    `% Round ${playback.frame?.round ?? 0}. This needs \\usepackage{tikz}, and for small labels \\usepackage{fix-cm}.`,
    `\\begin{tikzpicture}[\n  ${styles.join(",\n  ")}]`,
    ...[...colours].map((hex, index) => `\\definecolor{c${index}}{HTML}{${hex.slice(1).toUpperCase()}}`),
    ...lines, "\\end{tikzpicture}", "",
  ].join("\n");
}
