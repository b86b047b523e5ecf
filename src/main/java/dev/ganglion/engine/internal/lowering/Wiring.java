package dev.ganglion.engine.internal.lowering;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * One group's synapses for one seed, numbered by sender and then by receiver. Where spikes travel,
 * a sender's synapses are sorted by delay first.
 */
public final class Wiring {
  /** A computed matrix may hold this much where it means 0. */
  private static final double ROUNDING = 1e-12;

  public final Shape shape;
  public final int[] receivers;
  public final int[] senders;
  final int[] delays;

  /** Sender j owns the synapses from {@code starts[j]} up to {@code starts[j + 1]}. */
  final int[] starts;

  private final Synapses group;
  private final long seed;

  Wiring(Synapses group, Circuit circuit, long seed) {
    this.group = group;
    this.seed = seed;
    shape = shape(group, circuit);
    starts = new int[shape.senders() + 1];
    IntStream.Builder targets = IntStream.builder();
    try {
      group
          .connectivity()
          .forEach(
              shape,
              stream("connect"),
              (i, j) -> {
                targets.add(i);
                starts[j + 1]++;
              });
    } catch (InputException e) {
      throw new InputException(group.place() + ".connect: " + e.getMessage());
    }
    receivers = targets.build().toArray();
    senders = new int[receivers.length];
    for (int j = 0; j < shape.senders(); j++) {
      starts[j + 1] += starts[j];
      Arrays.fill(senders, starts[j], starts[j + 1], j);
    }
    delays = new int[group.delay().longest() > 0 ? receivers.length : 0];
    IntToDoubleFunction delay = values(group.delay().steps(), "delay", (name, k) -> 0);
    Arrays.setAll(delays, k -> wholeDelay(delay.applyAsDouble(k), k));
    if (Pathway.isByEvent(group, circuit) && group.delay().shortest() < group.delay().longest()) {
      sortByDelay();
    }
  }

  static Shape shape(Synapses group, Circuit circuit) {
    return new Shape(
        circuit.population(group.to().population()).size(),
        circuit.population(group.from().population()).size(),
        circuit.parameters());
  }

  public int size() {
    return receivers.length;
  }

  public int delay(int k) {
    return delays.length == 0 ? 0 : delays[k];
  }

  /** For each sender and then each slice, its first synapse onto that slice; then the end. */
  int[] cuts(List<Slice> slices) {
    int[] cuts = new int[shape.senders() * slices.size() + 1];
    for (int j = 0; j < shape.senders(); j++) {
      for (Slice slice : slices) {
        int place = Arrays.binarySearch(receivers, starts[j], starts[j + 1], slice.from());
        cuts[j * slices.size() + slice.number()] = place < 0 ? -place - 1 : place;
      }
    }
    cuts[cuts.length - 1] = size();
    return cuts;
  }

  /** A notice of the weights in a matrix that have no synapse to go to. */
  public Optional<String> droppedWeights() {
    if (!(group.weight() instanceof Synapses.Matrix matrix)
        || size() == shape.receivers() * shape.senders()) {
      return Optional.empty();
    }
    BitSet given = new BitSet();
    IntStream.range(0, shape.receivers() * shape.senders())
        .filter(
            k ->
                Math.abs(matrix.rows().get(k / shape.senders()).get(k % shape.senders()))
                    > ROUNDING)
        .forEach(given::set);
    int count = given.cardinality();
    IntStream.range(0, size())
        .forEach(k -> given.clear(receivers[k] * shape.senders() + senders[k]));
    String first =
        given.stream()
            .limit(5)
            .mapToObj(
                k -> "%s[%s][%s]".formatted(group.name(), k / shape.senders(), k % shape.senders()))
            .collect(Collectors.joining(", "));
    return given.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "%s: %s of the %s given weights that are not 0 have no synapse, and are dropped: %s%s. %s"
                .formatted(
                    group.place(),
                    given.cardinality(),
                    count,
                    first,
                    given.cardinality() > 5 ? " and more" : "",
                    group.connectivity().isRandom()
                        ? "The wiring follows the seed, so use the seed that they were learned with"
                        : "Widen \"connect\", or make them 0"));
  }

  /** The synapses grouped by receiver, with the start of each group in {@code incomingStarts}. */
  int[] incoming(int[] incomingStarts) {
    for (int receiver : receivers) {
      incomingStarts[receiver + 1]++;
    }
    for (int i = 0; i < shape.receivers(); i++) {
      incomingStarts[i + 1] += incomingStarts[i];
    }
    int[] next = incomingStarts.clone();
    int[] incoming = new int[size()];
    for (int k = 0; k < size(); k++) {
      incoming[next[receivers[k]]++] = k;
    }
    return incoming;
  }

  /** Lets a checkpoint make sure that its weights belong to these very synapses. */
  public long checksum() {
    CRC32 sum = new CRC32();
    ByteBuffer synapse = ByteBuffer.allocate(3 * Integer.BYTES);
    for (int k = 0; k < size(); k++) {
      sum.update(synapse.clear().putInt(receivers[k]).putInt(senders[k]).putInt(delay(k)).array());
    }
    return sum.getValue();
  }

  private long[] stream(String purpose) {
    return new long[] {MemoryLayout.streamStart(seed, purpose + "/" + group.name())};
  }

  /** The value of one of a synapse's variables. */
  @FunctionalInterface
  interface Variables {
    double get(String name, int synapse);
  }

  /** A number for each synapse. Ask for each once, in order, since they may be drawn. */
  IntToDoubleFunction values(Synapses.Values values, String purpose, Variables variables) {
    if (values instanceof Synapses.ByPair listed) {
      return k ->
          Objects.requireNonNull(
              listed.values().get(new Connectivity.Pair(receivers[k], senders[k])));
    }
    if (values instanceof Synapses.Matrix matrix) {
      return k -> matrix.rows().get(receivers[k]).get(senders[k]);
    }
    Expression formula = ((Synapses.Formula) values).expression().fold(shape.parameters());
    if (formula instanceof Expression.Constant constant) {
      return k -> constant.value();
    }
    long[] stream = stream(purpose);
    return k -> {
      double value =
          formula.evaluate(
              name ->
                  name.equals("i")
                      ? receivers[k]
                      : name.equals("j") ? senders[k] : variables.get(name, k),
              stream);
      if (!Double.isFinite(value)) {
        throw refusal(purpose, k, value + ", not a finite number");
      }
      return value;
    };
  }

  private int wholeDelay(double delay, int k) {
    double steps = Arithmetic.round(delay);
    if (steps < group.delay().shortest() || steps > group.delay().longest()) {
      throw refusal("delay", k, delay + ", which is out of bounds");
    }
    return (int) steps;
  }

  private InputException refusal(String purpose, int k, String what) {
    return new InputException(
        "%s.%s: for i = %s and j = %s this is %s"
            .formatted(group.place(), purpose, receivers[k], senders[k], what));
  }

  private void sortByDelay() {
    for (int j = 0; j < shape.senders(); j++) {
      int first = starts[j];
      long[] row = new long[starts[j + 1] - first];
      Arrays.setAll(row, k -> (long) delays[first + k] << Integer.SIZE | receivers[first + k]);
      Arrays.sort(row);
      for (int k = 0; k < row.length; k++) {
        delays[first + k] = (int) (row[k] >> Integer.SIZE);
        receivers[first + k] = (int) row[k];
      }
    }
  }
}
