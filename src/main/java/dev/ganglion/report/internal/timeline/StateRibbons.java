package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.experiment.Run;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ribbons of inferred and true states. A true state has the colour of its matched label. */
public final class StateRibbons implements Track {
  private static final int CAPACITY = 1 << 18;
  private static final String UNKNOWN_COLOUR = "#d8dee4";

  private final Run run;
  final Ribbon inferred = new Ribbon(CAPACITY);
  private final @Nullable Ribbon truth;

  StateRibbons(Run run) {
    this.run = run;
    truth = run.scorer().isPresent() ? new Ribbon(CAPACITY) : null;
  }

  /** The number of each true state's colour: that of its label, or else the first that is left. */
  public static IntUnaryOperator colours(Run run) {
    int[] labels = run.scorer().map(scorer -> scorer.lastFifth().assignment()).orElse(new int[0]);
    BitSet taken = new BitSet();
    IntStream.of(labels).filter(label -> label >= 0).forEach(taken::set);
    int[] colours = new int[Ribbon.OTHER + 1];
    for (int state = 0; state < colours.length; state++) {
      boolean matched = state < labels.length && labels[state] >= 0;
      colours[state] = matched ? labels[state] : taken.nextClearBit(0);
      taken.set(colours[state]);
    }
    return state -> colours[state];
  }

  @Override
  public void record() {
    inferred.add(run.simulation().label());
    if (truth != null) {
      truth.add(run.feed().truth());
    }
  }

  /** The switches of the true states, if they are known, and else of the inferred ones. */
  long switches() {
    return (truth == null ? inferred : truth).switches;
  }

  int rows() {
    return truth == null ? 1 : 2;
  }

  @Override
  public ObjectNode json(long firstStep) {
    ObjectNode json = JsonValues.object().put("kind", "states").put("title", "States");
    IntUnaryOperator colours = colours(run);
    List<String> names = run.feed().stateNames();
    IntFunction<String> trueName = state -> state < names.size() ? names.get(state) : "" + state;
    ArrayNode rows = json.putArray("rows");
    rows.add(row("inferred", inferred, firstStep, String::valueOf, label -> label));
    if (truth != null) {
      rows.add(row("true", truth, firstStep, trueName, colours));
    }
    int trueStates = truth == null ? 0 : truth.codes();
    ArrayNode keys = json.putArray("keys");
    for (int colour = 0; colour < Palette.SIZE; colour++) {
      String name = colour < run.states() ? "label " + colour : "";
      for (int state = 0; state < Math.min(trueStates, Palette.SIZE); state++) {
        if (colours.applyAsInt(state) == colour && (names.isEmpty() || state < names.size())) {
          name += (name.isEmpty() ? "true state " : " = true state ") + trueName.apply(state);
        }
      }
      keys.add(Mark.area(Palette.of(colour)).named(name).json());
    }
    return json;
  }

  private static ObjectNode row(
      String name, Ribbon ribbon, long first, IntFunction<String> names, IntUnaryOperator colours) {
    ObjectNode row = JsonValues.object().put("name", name);
    row.set("layers", ribbon.layers(first));
    for (int code = 0; code < ribbon.codes(); code++) {
      boolean known = code != Ribbon.OTHER;
      int colour = colours.applyAsInt(code);
      row.withArray("states")
          .addObject()
          .put("name", known ? Formats.shorten(names.apply(code), 40) : "unknown or other")
          .put("colour", known ? Palette.of(colour) : UNKNOWN_COLOUR)
          .put("rank", colour);
    }
    return row;
  }
}
