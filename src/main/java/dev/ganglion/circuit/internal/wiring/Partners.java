package dev.ganglion.circuit.internal.wiring;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Connectivity.Visitor;
import dev.ganglion.expression.Arithmetic;
import java.util.Arrays;
import java.util.List;

/** Gives every neuron on one side the same number of different partners, drawn by their chances. */
public final class Partners {
  private static final int MOST_MISSES_A_PARTNER = 1000;

  private final Connectivity.Degree degree;
  private final Chances chances;
  private final long[] stream;

  /** For each possible partner, 1 + the last neuron that took it. */
  private final int[] takenBy;

  private Partners(Connectivity.Degree degree, Shape shape, long[] stream) {
    this.degree = degree;
    this.stream = stream;
    chances = new Chances(degree.where(), shape);
    takenBy = new int[degree.inputs() ? shape.senders() : shape.receivers()];
  }

  /** Draws the synapses, and visits them by sender and then by receiver. */
  public static void draw(Connectivity.Degree degree, Shape shape, long[] stream, Visitor visitor) {
    Partners partners = new Partners(degree, shape, stream);
    int[][] rows = new int[shape.senders()][0];
    int[] lengths = new int[rows.length];
    Visitor append =
        (i, j) -> {
          if (lengths[j] == rows[j].length) {
            rows[j] = Arrays.copyOf(rows[j], 2 * lengths[j] + 16);
          }
          rows[j][lengths[j]++] = i;
        };
    for (int k = 0; k < (degree.inputs() ? shape.receivers() : shape.senders()); k++) {
      partners.choose(k, append);
    }
    for (int j = 0; j < rows.length; j++) {
      Arrays.sort(rows[j], 0, lengths[j]);
      for (int k = 0; k < lengths[j]; k++) {
        visitor.connect(rows[j][k], j);
      }
    }
  }

  /** A neuron for which the formula rules out every partner gets none. */
  private void choose(int neuron, Visitor visitor) {
    List<Chances.Span> spans = chances.spans(neuron, degree.inputs());
    double[] sums = spans.stream().mapToDouble(s -> s.ceiling() * (s.to() - s.from())).toArray();
    Arrays.parallelPrefix(sums, Double::sum);
    long missesLeft = (degree.count() + 100L) * MOST_MISSES_A_PARTNER;
    for (int found = 0; found < degree.count() && !spans.isEmpty(); ) {
      int place =
          Arrays.binarySearch(sums, Arithmetic.uniform(stream, 0, 0, sums[sums.length - 1]));
      Chances.Span span = spans.get(place < 0 ? -place - 1 : place);
      int partner = span.from() + (int) Arithmetic.uniform(stream, 0, 0, span.to() - span.from());
      int i = degree.inputs() ? neuron : partner;
      int j = degree.inputs() ? partner : neuron;
      if (takenBy[partner] != neuron + 1 && chances.keeps(span, i, j, stream)) {
        takenBy[partner] = neuron + 1;
        visitor.connect(i, j);
        found++;
      } else if (--missesLeft == 0) {
        throw new InputException(
            "neuron %s finds only %s of its %s partners where %s"
                .formatted(neuron, found, degree.count(), degree.where()));
      }
    }
  }
}
