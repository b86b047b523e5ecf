// Fills the page's empty places from its data.

const { figures, recording } = JSON.parse(document.getElementById("data").textContent);

document.querySelectorAll(".circuit").forEach(connectDiagram);
document.querySelectorAll("[data-figure]").forEach((place) => showFigure(place, figures[place.dataset.figure]));

if (recording) {
  const tracks = recording.tracks.map(decodeTrack);
  const [whole, closeUp] = ["whole", "closeUp"].map(
    (name) => recording[name] && new Timeline(document.getElementById(name), recording[name], tracks, recording.clock),
  );
  if (closeUp) {
    whole.steer(closeUp);
  }
}
