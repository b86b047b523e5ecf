package dev.ganglion.circuit.internal.wiring;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Connectivity.Visitor;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * The probability of a synapse for each pair of neurons, as a formula of i and j gives it.
 *
 * <p>A neuron's possible partners are halved again and again, until the formula's {@link Range} on
 * a span shows that it is 0 there, or nearly constant. So {@code 0.1 * (j < 800)} and a bell curve
 * of {@code i - j} cost about as much as the synapses that they make.
 */
public final class Chances {
  /**
   * Up to this many pairs, each possible pair takes one random number. Stored checkpoints rely on
   * those draws. Larger groups leap from one candidate to the next.
   */
  private static final long MOST_DRAWN_IN_TURN = 100_000_000;

  private static final int SHORTEST_SPAN = 16;
  private static final long MOST_COUNTED = 1_000_000;
  private static final int SAMPLED_SENDERS = 16;

  /** The partners from one index up to another, and the bounds of their chances. */
  record Span(int from, int to, Range chance) {
    /** The highest chance, if the bounds show that all are probabilities; else 1. */
    double ceiling() {
      return chance.low() >= 0 ? Math.min(1, chance.high()) : 1;
    }
  }

  /** How many synapses there will be on average, and for how many pairs the formula is computed. */
  public record Census(double synapses, double tested) {}

  private final Expression formula;
  private final Shape shape;
  private final boolean random;
  private final boolean leaps;

  public Chances(Expression formula, Shape shape) {
    this.formula = formula.fold(shape.parameters());
    this.shape = shape;
    random = this.formula.isRandom();
    leaps = (long) shape.receivers() * shape.senders() > MOST_DRAWN_IN_TURN;
  }

  /** Draws the synapses, by sender and then by receiver. */
  public void draw(long[] stream, Visitor visitor) {
    if (formula instanceof Expression.Constant constant) {
      int receivers = shape.receivers();
      leap(
          constant.value(),
          (long) receivers * shape.senders(),
          stream,
          pair -> visitor.connect((int) (pair % receivers), (int) (pair / receivers)));
      return;
    }
    for (int j = 0; j < shape.senders(); j++) {
      for (Span span : spans(j, false)) {
        if (leaps && span.ceiling() < 1) {
          thin(span, j, stream, visitor);
        } else {
          drawInTurn(span, j, stream, visitor);
        }
      }
    }
  }

  private void drawInTurn(Span span, int j, long[] stream, Visitor visitor) {
    double low = span.chance().low();
    double high = span.chance().high();
    for (int i = span.from(); i < span.to(); i++) {
      boolean connected;
      if (low > 0 && high < 1) {
        double draw = Arithmetic.uniform(stream, 0);
        connected = draw < high && (draw < low || draw < at(i, j, stream));
      } else {
        double chance = low == 1 && high == 1 ? 1 : at(i, j, stream);
        connected = chance == 1 || (chance > 0 && Arithmetic.uniform(stream, 0) < chance);
      }
      if (connected) {
        visitor.connect(i, j);
      }
    }
  }

  /** Draws candidates at the span's highest chance, and keeps each by its own share of that. */
  private void thin(Span span, int j, long[] stream, Visitor visitor) {
    leap(
        span.ceiling(),
        span.to() - span.from(),
        stream,
        offset -> {
          int i = span.from() + (int) offset;
          if (keeps(span, i, j, stream)) {
            visitor.connect(i, j);
          }
        });
  }

  boolean keeps(Span span, int i, int j, long[] stream) {
    return (span.chance().isOneValue() && span.chance().low() == span.ceiling())
        || Arithmetic.uniform(stream, 0) * span.ceiling() < at(i, j, stream);
  }

  /** The gaps between successes are geometric, so the cost follows them and not the trials. */
  private static void leap(double chance, long trials, long[] stream, LongConsumer success) {
    if (chance <= 0) {
      return;
    }
    double logMiss = StrictMath.log1p(-chance);
    for (long trial = 0; ; trial++) {
      double gap = StrictMath.log(1 - Arithmetic.uniform(stream, 0)) / logMiss;
      if (gap >= (double) (trials - trial)) {
        return;
      }
      trial += (long) gap;
      success.accept(trial);
    }
  }

  /** Counts a small group, and estimates a large one from some of its senders. */
  public Census census() {
    long pairs = (long) shape.receivers() * shape.senders();
    int rows = pairs <= MOST_COUNTED ? shape.senders() : Math.min(shape.senders(), SAMPLED_SENDERS);
    double synapses = 0;
    double tested = 0;
    long[] stream = {0};
    for (int row = 0; row < rows; row++) {
      int j = (int) ((long) row * shape.senders() / rows);
      for (Span span : spans(j, false)) {
        int length = span.to() - span.from();
        int points = span.chance().isOneValue() ? 1 : length;
        for (int k = 0; k < points; k++) {
          synapses += at(span.from() + k, j, stream) * length / points;
        }
        tested +=
            span.chance().isOneValue()
                ? 0
                : Math.max(Math.min(length, SHORTEST_SPAN), length * span.ceiling());
      }
    }
    return new Census(synapses * shape.senders() / rows, tested * shape.senders() / rows);
  }

  /** The spans in which a receiver may find senders, or a sender receivers. */
  List<Span> spans(int neuron, boolean receives) {
    List<Span> spans = new ArrayList<>();
    int partners = receives ? shape.senders() : shape.receivers();
    if (random) {
      spans.add(new Span(0, partners, new Range(0, 1)));
    } else {
      halve(new Range(neuron, neuron), receives, 0, partners, spans);
    }
    return spans;
  }

  private void halve(Range own, boolean receives, int from, int to, List<Span> spans) {
    Range others = new Range(from, to - 1);
    Range chance = Range.of(formula, receives ? own : others, receives ? others : own);
    if (chance.isOneValue() && chance.low() == 0) {
      return;
    }
    boolean even = chance.high() <= 2 * chance.low() && chance.high() < 1;
    boolean rare =
        (leaps ? chance.low() >= 0 : chance.low() > 0) && chance.high() * (to - from) < 1;
    if (chance.isOneValue() || even || rare || to - from <= SHORTEST_SPAN) {
      spans.add(new Span(from, to, chance));
    } else {
      halve(own, receives, from, (from + to) >>> 1, spans);
      halve(own, receives, (from + to) >>> 1, to, spans);
    }
  }

  private double at(int i, int j, long[] stream) {
    double chance = Connectivity.at(formula, i, j, stream);
    if (!(chance >= 0 && chance <= 1)) {
      throw new InputException(
          "for i = %s and j = %s this is %s, not a truth value or a probability"
              .formatted(i, j, new Expression.Constant(chance)));
    }
    return chance;
  }
}
