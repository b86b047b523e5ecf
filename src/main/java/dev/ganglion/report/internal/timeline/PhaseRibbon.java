package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.engine.Simulation;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import java.util.ArrayList;
import java.util.List;

/** The phase of an experiment that each step belongs to. */
final class PhaseRibbon implements Track {
  private final Simulation simulation;
  private final List<String> names = new ArrayList<>();
  private final Ribbon ribbon = new Ribbon(1 << 16);

  /** A simulation tells the phase of its next step, so that is noted a step ahead. */
  private String coming;

  PhaseRibbon(Simulation simulation) {
    this.simulation = simulation;
    coming = next();
  }

  private String next() {
    return simulation.phase().orElse("after the phases");
  }

  @Override
  public void record() {
    if (!names.contains(coming)) {
      names.add(coming);
    }
    ribbon.add(names.indexOf(coming));
    coming = next();
  }

  @Override
  public ObjectNode json(long firstStep) {
    ObjectNode json = JsonValues.object().put("kind", "states").put("title", "Phases");
    json.putArray("rows")
        .add(StateRibbons.row("phase", ribbon, firstStep, names::get, code -> code));
    for (int k = 0; k < Math.min(names.size(), Palette.SIZE); k++) {
      json.withArray("keys").add(Mark.area(Palette.of(k)).named(names.get(k)).json());
    }
    return json;
  }
}
