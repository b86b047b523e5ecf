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
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The ribbons of inferred and true states. A true state has the colour of its matched label. */
public final class StateRibbons implements Track {
  private static final int CAPACITY = 1 << 18;
  private static final String UNKNOWN_COLOUR = "#d8dee4";

  /** The true states: the present one, their names, and the label that each is matched with. */
  public record Truth(IntSupplier state, Supplier<List<String>> names, Supplier<int[]> labels) {
    public static Optional<Truth> of(Run run) {
      return run.scorer()
          .map(
              scorer ->
                  new Truth(
                      run.feed()::truth,
                      run.feed()::stateNames,
                      () -> scorer.lastFifth().assignment()));
    }
  }

  private final int labels;
  private final IntSupplier label;
  private final Optional<Truth> truth;
  final Ribbon inferred = new Ribbon(CAPACITY);
  private final Ribbon actual;

  public StateRibbons(int labels, IntSupplier label, Optional<Truth> truth) {
    this.labels = labels;
    this.label = label;
    this.truth = truth;
    actual = truth.isPresent() ? new Ribbon(CAPACITY) : inferred;
  }

  /** The number of each true state's colour: that of its label, or else the first that is left. */
  public static IntUnaryOperator colours(Optional<Truth> truth) {
    int[] labels = truth.map(known -> known.labels().get()).orElse(new int[0]);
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
    inferred.add(label.getAsInt());
    truth.ifPresent(known -> actual.add(known.state().getAsInt()));
  }

  /** The switches of the true states, if they are known, and else of the inferred ones. */
  long switches() {
    return actual.switches;
  }

  int rows() {
    return truth.isEmpty() ? 1 : 2;
  }

  @Override
  public ObjectNode json(long firstStep) {
    ObjectNode json = JsonValues.object().put("kind", "states").put("title", "States");
    IntUnaryOperator colours = colours(truth);
    List<String> names = truth.map(known -> known.names().get()).orElse(List.of());
    IntFunction<String> trueName = state -> state < names.size() ? names.get(state) : "" + state;
    ArrayNode rows = json.putArray("rows");
    rows.add(row("inferred", inferred, firstStep, String::valueOf, code -> code));
    if (truth.isPresent()) {
      rows.add(row("true", actual, firstStep, trueName, colours));
    }
    int trueStates = truth.isEmpty() ? 0 : actual.codes();
    ArrayNode keys = json.putArray("keys");
    for (int colour = 0; colour < Palette.SIZE; colour++) {
      String name = colour < labels ? "label " + colour : "";
      for (int state = 0; state < Math.min(trueStates, Palette.SIZE); state++) {
        if (colours.applyAsInt(state) == colour && (names.isEmpty() || state < names.size())) {
          name += (name.isEmpty() ? "true state " : " = true state ") + trueName.apply(state);
        }
      }
      keys.add(Mark.area(Palette.of(colour)).named(name).json());
    }
    return json;
  }

  static ObjectNode row(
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
