package dev.ganglion.engine.internal.lowering;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * One group's synapses for one seed, numbered by sender and then by receiver. Where spikes travel,
 * a sender's synapses are sorted by delay first.
 */
public final class Wiring {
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
    group
        .connectivity()
        .forEach(
            shape,
            stream("connect"),
            (i, j) -> {
              targets.add(i);
              starts[j + 1]++;
            });
    receivers = targets.build().toArray();
    senders = new int[receivers.length];
    for (int j = 0; j < shape.senders(); j++) {
      starts[j + 1] += starts[j];
      Arrays.fill(senders, starts[j], starts[j + 1], j);
    }
    delays = new int[group.delay().longest() > 0 ? receivers.length : 0];
    IntToDoubleFunction delay = values(group.delay().steps(), "delay");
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

  /** The initial weights; ask for each once, in order, since they may be drawn. */
  IntToDoubleFunction weights() {
    return values(group.weight(), "weight");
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

  private IntToDoubleFunction values(Synapses.Values values, String purpose) {
    if (values instanceof Synapses.Matrix matrix) {
      return k -> matrix.rows().get(receivers[k]).get(senders[k]);
    }
    Expression formula = ((Synapses.Formula) values).expression().fold(shape.parameters());
    if (formula instanceof Expression.Constant constant) {
      return k -> constant.value();
    }
    long[] stream = stream(purpose);
    return k -> {
      double value = Connectivity.at(formula, receivers[k], senders[k], stream);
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
