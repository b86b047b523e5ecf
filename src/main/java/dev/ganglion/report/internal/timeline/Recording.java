package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.experiment.Run;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Records the panels of a run, and arranges them as the whole run and a close-up. */
public final class Recording {
  /** Ribbons are readable with this many switches across the page. */
  private static final int READABLE_SWITCHES = 16;

  /** What a panel is for, with its width and its height in pixels. Panels stand in this order. */
  public enum Role {
    SIGNAL("full", 110),
    STATES("full", 30),
    OUTPUT("full", 90),
    DIFFERENCE("full", 130),
    SCORE("full", 130),
    SPIKES("full", 300),
    RATES("full", 130),
    WEIGHTS("full", 150),
    ACTIVITY("half", 90);

    private final String width;
    final int height;

    Role(String width, int height) {
      this.width = width;
      this.height = height;
    }
  }

  private record Panel(Role role, Track track, int height) {
    boolean inCloseUp() {
      return role.compareTo(Role.DIFFERENCE) <= 0;
    }
  }

  private final Run run;
  private final List<Panel> panels = new ArrayList<>();
  private final @Nullable StateRibbons states;
  private long steps;

  public Recording(Run run) {
    this.run = run;
    states = run.states() > 1 ? new StateRibbons(run) : null;
    if (states != null) {
      add(Role.STATES, states, Role.STATES.height * states.rows());
    }
  }

  public void add(Role role, Track track) {
    add(role, track, role.height);
  }

  public void add(Role role, Track track, int height) {
    panels.add(new Panel(role, track, height));
  }

  public void record() {
    steps++;
    for (int k = 0; k < panels.size(); k++) {
      panels.get(k).track().record();
    }
  }

  /** How often the label changed; 0 for a circuit without labels. */
  public long switches() {
    return states == null ? 0 : states.inferred.switches;
  }

  public long steps() {
    return steps;
  }

  public void shrink() {
    panels.forEach(panel -> panel.track().shrink());
  }

  /** Whether the states switch too often to be seen in the whole run. */
  public boolean needsCloseUp() {
    return states != null && closeUpSteps(states) < steps / 4;
  }

  private long closeUpSteps(StateRibbons ribbons) {
    long wanted = Math.max(400, READABLE_SWITCHES * steps / (ribbons.switches() + 1));
    long stride = ribbons.inferred.stride;
    boolean thinnedAway = stride > 1 && wanted < 200 * stride;
    return thinnedAway ? Math.min(wanted, Track.TAIL) : wanted;
  }

  /** The tracks and their timelines, as {@code main.js} reads them. */
  public ObjectNode json() {
    List<Panel> all = new ArrayList<>(panels);
    Curve scores = run.scorer().map(Scorer::rolling).orElse(null);
    if (scores != null && scores.values().size() > 1) {
      all.add(new Panel(Role.SCORE, first -> rolling(scores, first), Role.SCORE.height));
    }
    all.removeIf(
        p -> p.role() == Role.ACTIVITY && p.track() instanceof Lines lines && lines.isConstant());
    all.sort(Comparator.comparing(Panel::role));
    ObjectNode json = JsonValues.object();
    json.set("clock", clock());
    all.forEach(panel -> json.withArray("tracks").add(panel.track().json(run.firstStep())));
    json.set("whole", view(all, steps));
    if (states != null && needsCloseUp()) {
      json.set(
          "closeUp", view(all.stream().filter(Panel::inCloseUp).toList(), closeUpSteps(states)));
    }
    return json;
  }

  /** The panels are the first of the tracks. Those of the close-up share the last one's axis. */
  private ObjectNode view(List<Panel> shown, long lastSteps) {
    ObjectNode json = JsonValues.object();
    long end = run.firstStep() + steps;
    json.putArray("range").add(end - lastSteps).add(end);
    ArrayNode list = json.putArray("panels");
    for (int k = 0; k < shown.size(); k++) {

      list.addObject()
          .put("track", k)
          .put("width", shown.get(k).role().width)
          .put("height", shown.get(k).height())
          .put("hasAxis", k + 1 == shown.size() || !shown.get(k + 1).inCloseUp());
    }
    return json;
  }

  private ObjectNode clock() {
    ObjectNode json = JsonValues.object().put("start", run.firstStep());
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

  private static ObjectNode rolling(Curve curve, long firstStep) {
    List<double[]> scores = List.of(curve.values().stream().mapToDouble(v -> v).toArray());
    List<Mark> marks = List.of(Mark.line(Palette.INK).named("score"));
    long start = firstStep + Scorer.WINDOW / 2;
    return Lines.known("Rolling score", Axis.SCORE, marks, start, curve.step(), scores)
        .put("remark", "in windows of " + Formats.count(Scorer.WINDOW, "sample"));
  }
}
