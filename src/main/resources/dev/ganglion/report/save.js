// Saves a plot as a picture, and its data as CSV.

function download(title, extension, blob) {
  const link = document.createElement("a");
  link.download = `${title.replace(/[^\p{L}\p{N}.]+/gu, "-").replace(/^[-.]+|-+$/g, "") || "plot"}.${extension}`;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A missing number is an empty field. Text is quoted, and marked where a spreadsheet would run it. */
function csvField(value) {
  if (typeof value === "string") {
    return `"${value.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  }
  return Number.isFinite(value) ? String(value) : "";
}

/** Drops the digits that storing a number has made up. */
function rounded(value, digits = 7) {
  return Number(value.toPrecision(digits));
}

/** Copies a figure's canvases and its heading's words onto one canvas, each where it is on the screen. */
function pictureOf(figure, footer) {
  const margin = 8;
  const frame = figure.getBoundingClientRect();
  const bottom = figure.querySelector(".uplot").getBoundingClientRect().bottom;
  const canvas = document.createElement("canvas");
  canvas.width = (frame.width + 2 * margin) * devicePixelRatio;
  canvas.height = (bottom - frame.top + 2 * margin) * devicePixelRatio + (footer ? footer.height : 0);
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(margin - Math.round(frame.left), margin - Math.round(frame.top));
  for (const part of figure.querySelectorAll("canvas")) {
    const { left, top, width, height } = part.getBoundingClientRect();
    context.drawImage(part, Math.round(left), Math.round(top), width, height);
  }
  if (footer) {
    context.drawImage(
      footer,
      Math.round(frame.left),
      Math.round(bottom) - 6,
      frame.width,
      footer.height / devicePixelRatio,
    );
  }
  context.textBaseline = "middle";
  const texts = document.createTreeWalker(figure.querySelector(".heading"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { parentElement, data } = texts.currentNode;
    const range = new Range();
    range.selectNode(texts.currentNode);
    const { left, top, width, height } = range.getBoundingClientRect();
    const { font, color } = getComputedStyle(parentElement);
    Object.assign(context, { font, fillStyle: color });
    if (!parentElement.matches("button")) {
      context.fillText(data, left, top + height / 2, width);
    }
  }
  return canvas;
}

/** Adds the two buttons to a figure's heading. `table()` gives the rows of its data, and `footer()` any axis to add. */
function addSaving(figure, title, table, footer = () => false) {
  const buttons = append(figure.querySelector(".heading"), "span", "save");
  append(buttons, "button", "", "PNG").onclick = () =>
    pictureOf(figure, footer()).toBlob((blob) => download(title, "png", blob));
  append(buttons, "button", "", "CSV").onclick = () => {
    const lines = table().map((row) => `${row.map(csvField).join(",")}\n`);
    download(title, "csv", new Blob(lines, { type: "text/csv" }));
  };
}
