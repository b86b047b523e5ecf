// A click on a population or a link of a diagram shows its equations.

function connectDiagram(circuit) {
  const parts = [...circuit.querySelectorAll("svg [data-name]")];
  const choose = (chosen) => {
    const kind = chosen.classList[0];
    parts.forEach((part) => part.classList.toggle("chosen", part === chosen));
    for (const text of circuit.querySelectorAll(".equations > div")) {
      text.hidden = text.className !== kind || text.dataset.about !== chosen.dataset.name;
    }
  };
  for (const part of parts) {
    part.setAttribute("tabindex", 0);
    part.setAttribute("role", "button");
    part.addEventListener("click", () => choose(part));
    part.addEventListener("keydown", (event) => event.key === "Enter" && choose(part));
  }
  const drawing = new Blob([circuit.querySelector("svg").outerHTML], { type: "image/svg+xml" });
  const saving = append(circuit.previousElementSibling, "span", "save");
  append(saving, "button", "", "SVG").onclick = () => download("circuit", "svg", drawing);
  const { width, height } = circuit.querySelector("svg").viewBox.baseVal;
  // The equations must stay in sight: beside a tall diagram, and over the foot of any other large one.
  const isTall = height > 0.6 * width && width < 1200;
  circuit.classList.toggle("tall", isTall);
  circuit.classList.toggle("large", !isTall && height > 600);
  choose(parts.find((part) => part.matches(".population") && part.dataset.name === circuit.dataset.first));
}
