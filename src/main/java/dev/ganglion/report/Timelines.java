package dev.ganglion.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.experiment.Run;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.report.Panel.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Records the panels of a run, and arranges them as the whole run and a close-up. */
final class Timelines {
  /** Ribbons are readable with this many switches across the page. */
  private static final int READABLE_SWITCHES = 16;

  private final Run run;
  private final List<Panel> panels;
  private final @Nullable States states;
  private long steps;

  Timelines(Run run, Panels chosen) {
    this.run = run;
    panels = chosen.all();
    states = chosen.states();
  }

  void record() {
    steps++;
    for (int k = 0; k < panels.size(); k++) {
      panels.get(k).track().record();
    }
  }

  /** How often the label changed; 0 for a circuit without labels. */
  long switches() {
    return states == null ? 0 : states.inferredSwitches();
  }

  long steps() {
    return steps;
  }

  void shrink() {
    panels.forEach(panel -> panel.track().shrink());
  }

  /** Whether the states switch too often to be seen in the whole run. */
  boolean needsCloseUp() {
    return states != null && closeUpSteps(states) < steps / 4;
  }

  private long closeUpSteps(States ribbons) {
    long wanted = Math.max(400, READABLE_SWITCHES * steps / (ribbons.switches() + 1));
    boolean thinnedAway = ribbons.stride() > 1 && wanted < 200 * ribbons.stride();
    return thinnedAway ? Math.min(wanted, Track.TAIL) : wanted;
  }

  /** The tracks and their timelines, as {@code main.js} reads them. */
  ObjectNode json() {
    List<Panel> all = new ArrayList<>(panels);
    run.scorer()
        .map(Scorer::rolling)
        .filter(curve -> curve.values().size() > 1)
        .ifPresent(curve -> all.add(new Panel(Role.SCORE, new Rolling(curve))));
    all.removeIf(
        p -> p.role() == Role.ACTIVITY && p.track() instanceof Lines lines && lines.isConstant());
    all.sort(Comparator.comparing(Panel::role));
    ObjectNode json = Json.object();
    json.set("clock", clock());
    all.forEach(panel -> json.withArray("tracks").add(panel.track().json(run.firstStep())));
    json.set("whole", view(all, steps));
    if (states != null && needsCloseUp()) {
      List<Panel> close = all.stream().filter(panel -> panel.role().inCloseUp).toList();
      json.set("closeUp", view(close, closeUpSteps(states)));
    }
    return json;
  }

  /** The panels are the first of the tracks. Those of the close-up share the last one's axis. */
  private ObjectNode view(List<Panel> shown, long lastSteps) {
    ObjectNode json = Json.object();
    long end = run.firstStep() + steps;
    json.putArray("range").add(end - lastSteps).add(end);
    ArrayNode list = json.putArray("panels");
    for (int k = 0; k < shown.size(); k++) {
      Role role = shown.get(k).role();
      list.addObject()
          .put("track", k)
          .put("width", role.width.cssClass())
          .put("height", shown.get(k).height())
          .put("hasAxis", k + 1 == shown.size() || !shown.get(k + 1).role().inCloseUp);
    }
    return json;
  }

  private ObjectNode clock() {
    ObjectNode json = Json.object().put("start", run.firstStep());
    json.put("end", run.firstStep() + steps);
    OptionalDouble rate = run.feed().sampleRate();
    Double dt = run.circuit().parameters().get("dt");
    if (rate.isPresent()) {
      return json.put("label", "time (s)").put("step", 1 / rate.getAsDouble());
    }
    return dt != null
        ? json.put("label", "time (ms)").put("step", dt)
        : json.put("label", "step").put("step", 1);
  }

  /** The scorer has recorded this one. */
  private record Rolling(Curve curve) implements Track {
    @Override
    public void record() {}

    @Override
    public ObjectNode json(long firstStep) {
      double[] scores = curve.values().stream().mapToDouble(Double::doubleValue).toArray();
      return Lines.known(
              "Rolling score",
              Axis.SCORE,
              List.of(Mark.line(Palette.INK).named("score")),
              firstStep + Scorer.WINDOW / 2,
              curve.step(),
              List.of(scores))
          .put("remark", "in windows of " + Text.count(Scorer.WINDOW, "sample"));
    }
  }
}
