package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Page;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records the panels of a run, and arranges them as the whole run and a close-up. */
public final class Recording {
  /** Ribbons are readable with this many switches across the page. */
  private static final int READABLE_SWITCHES = 16;

  /** What a panel is for, with its width and its height in pixels. Panels stand in this order. */
  public enum Role {
    PHASES("full", 30),
    SIGNAL("full", 110),
    STATES("full", 30),
    OUTPUT("full", 90),
    TARGET("full", 130),
    NEURONS("full", HeatMap.HEIGHT),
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

  /** After so many halvings, no track has anything left to give. */
  private static final int MOST_SHRINKS = 20;

  private final long firstStep;
  private final Clock clock;
  private final List<Panel> panels = new ArrayList<>();
  private final @Nullable StateRibbons states;
  private long steps;
  private boolean isSampled;

  public Recording(long firstStep, Clock clock, @Nullable StateRibbons states) {
    this.firstStep = firstStep;
    this.clock = clock;
    this.states = states;
    if (states != null) {
      add(Role.STATES, states, Role.STATES.height * states.rows());
    }
  }

  public void add(Role role, Track track) {
    add(role, track, role.height);
  }

  public void add(Role role, Track track, int height) {
    panels.add(new Panel(role, track, height));
    isSampled |= role == Role.SIGNAL || role == Role.TARGET;
  }

  public void record() {
    steps++;
    for (int k = 0; k < panels.size(); k++) {
      panels.get(k).track().record();
    }
  }

  /** Whether the run gives labels, which are shown as ribbons. */
  public boolean hasStates() {
    return states != null;
  }

  /** How often the label changed; 0 for a circuit without labels. */
  public long switches() {
    return states == null ? 0 : states.inferred.switches;
  }

  public long steps() {
    return steps;
  }

  /** The page with this recording, which is thinned until the page is small enough. */
  public byte[] fitInto(Page page) {
    for (int shrinks = 0; ; shrinks++) {
      if (steps > 0) {
        page.setRecording(json());
      }
      byte[] html = page.html();
      if (html.length <= Page.MOST_BYTES || shrinks == MOST_SHRINKS) {
        return html;
      }
      panels.forEach(panel -> panel.track().shrink());
    }
  }

  /** Adds the section for all steps. */
  public void addWhole(Page page, String heading) {
    String steering = needsCloseUp() ? " A click moves the close-up, which is shaded." : "";
    page.section(heading)
        .paragraph(
            "Drag across a plot to zoom all of them, and double-click to zoom out." + steering)
        .timeline("whole");
  }

  /** Whether the states, or else the samples, change too often to be seen in the whole run. */
  public boolean needsCloseUp() {
    return closeUpSteps() < steps / 4;
  }

  private long closeUpSteps() {
    StateRibbons ribbons = states;
    if (ribbons == null) {
      return isSampled ? HeatMap.LAST_STEPS : steps;
    }
    long wanted = Math.max(400, READABLE_SWITCHES * steps / (ribbons.switches() + 1));
    long stride = ribbons.inferred.stride;
    boolean thinnedAway = stride > 1 && wanted < 200 * stride;
    return thinnedAway ? Math.min(wanted, Track.TAIL) : wanted;
  }

  /** The tracks and their timelines, as {@code main.js} reads them. */
  private ObjectNode json() {
    List<Panel> all =
        panels.stream()
            .filter(panel -> panel.track().isTelling())
            .sorted(Comparator.comparing(Panel::role))
            .toList();
    ObjectNode json = JsonValues.object();

    json.putObject("clock")
        .put("start", firstStep)
        .put("end", firstStep + steps)
        .put("label", clock.label())
        .put("step", clock.step());
    all.forEach(panel -> json.withArray("tracks").add(panel.track().json(firstStep)));
    json.set("whole", view(all, steps));
    if (needsCloseUp()) {
      json.set("closeUp", view(all.stream().filter(Panel::inCloseUp).toList(), closeUpSteps()));
    }
    return json;
  }

  /** The panels are the first of the tracks. Those of the close-up share the last one's axis. */
  private ObjectNode view(List<Panel> shown, long lastSteps) {
    ObjectNode json = JsonValues.object();
    long end = firstStep + steps;
    json.putArray("range").add(end - lastSteps).add(end);
    ArrayNode list = json.putArray("panels");
    boolean isAlone = shown.stream().filter(panel -> panel.role() == Role.ACTIVITY).count() == 1;
    for (int k = 0; k < shown.size(); k++) {
      list.addObject()
          .put("track", k)
          .put("width", isAlone ? "full" : shown.get(k).role().width)
          .put("height", shown.get(k).height())
          .put("hasAxis", k + 1 == shown.size() || !shown.get(k + 1).inCloseUp());
    }
    return json;
  }
}
