package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Population;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Points;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * The spikes of evenly spread neurons of some populations. When they no longer fit, time is counted
 * in longer bins, and a neuron keeps one mark for each bin in which it fired.
 */
final class Raster implements Track {
  private static final int MOST_ROWS = 200;

  /** A mark is its bin times this, plus its row. */
  private static final int ROW_LIMIT = 256;

  private static final int CAPACITY = 150_000;

  private final ArrayNode keys = JsonValues.array();
  private final int neurons;
  private final Probe[] probes;
  private final int[][] shown;
  private final int[] marks = new int[CAPACITY + ROW_LIMIT];
  private int size;
  private long steps;
  private long stride = 1;

  /** Takes up to as many populations as the palette has colours, each with its own. */
  Raster(Simulation simulation, List<Population> populations, List<String> colours) {
    neurons = populations.stream().mapToInt(Population::size).sum();
    probes = populations.stream().map(p -> simulation.probe(p.name())).toArray(Probe[]::new);
    double share = Math.min(1, (double) MOST_ROWS / neurons);
    shown = new int[populations.size()][];
    for (int k = 0; k < shown.length; k++) {
      Population each = populations.get(k);
      shown[k] =
          Points.spread(each.size(), Math.max(4, (int) Math.round(share * each.size()))).toArray();
      ObjectNode key = Mark.area(colours.get(k)).named(each.name()).json();
      Arrays.stream(shown[k]).forEach(key.putArray("neurons")::add);
      keys.add(key);
    }
  }

  int rows() {
    return Arrays.stream(shown).mapToInt(some -> some.length).sum();
  }

  @Override
  public void record() {
    if (size >= CAPACITY) {
      dropRepeats();
      while (size > 0.75 * CAPACITY) {
        shrink();
      }
    }
    if (steps / stride >= Integer.MAX_VALUE / ROW_LIMIT) {
      shrink();
    }
    int mark = (int) (steps++ / stride) * ROW_LIMIT;
    for (int population = 0; population < probes.length; population++) {
      for (int neuron : shown[population]) {
        if (probes[population].get(neuron) != 0) {
          marks[size++] = mark;
        }
        mark++;
      }
    }
  }

  @Override
  public void shrink() {
    stride *= 2;
    for (int k = 0; k < size; k++) {
      marks[k] = marks[k] / ROW_LIMIT / 2 * ROW_LIMIT + marks[k] % ROW_LIMIT;
    }
    dropRepeats();
  }

  private void dropRepeats() {
    Arrays.sort(marks, 0, size);
    int kept = 0;
    for (int k = 0; k < size; k++) {
      if (kept == 0 || marks[k] != marks[kept - 1]) {
        marks[kept++] = marks[k];
      }
    }
    size = kept;
  }

  @Override
  public ObjectNode json(long firstStep) {
    dropRepeats();
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * size);
    bytes.asIntBuffer().put(marks, 0, size);
    ObjectNode json = JsonValues.object().put("kind", "raster").put("title", "Spikes");
    json.put("remark", Formats.part(rows(), neurons, "neuron"));
    json.put("start", firstStep)
        .put("steps", steps)
        .put("stride", stride)
        .put("rowLimit", ROW_LIMIT);
    json.put("spikes", Base64.getEncoder().encodeToString(bytes.array()));
    json.set("y", Axis.whole(rows() < neurons ? "evenly picked neurons" : "neuron").json());
    return json.set("keys", keys);
  }
}
